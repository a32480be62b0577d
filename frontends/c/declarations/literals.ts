import type { Typed } from "./arithmetic.js";
import { FLOAT, INT, integerType } from "./types.js";

const INTEGER = /^(0x[\da-f]+|0b[01]+|0[0-7]*|[1-9]\d*)(u?(?:l{1,2}|i64|wb)?u?)$/;
const SMALL_DECIMAL = /^(?:0|[1-9]\d{0,8})$/;
const ZERO = "0".charCodeAt(0);
const DIGITS = Array.from({ length: 10 }, (_, digit): Typed => ({ type: INT, constant: BigInt(digit) }));
const ESCAPES: Record<string, number> = { a: 7, b: 8, t: 9, n: 10, v: 11, f: 12, r: 13, e: 27 };
const ONE_CHARACTER = /^(\w*)'(?:([^\\])|\\([0-7]{1,3})|\\[xuU]([\da-fA-F]+)|\\(.))'$/u;

/** Undefined for a floating-point or malformed number. */
export function parseInteger(text: string): Typed | undefined {
  if (SMALL_DECIMAL.test(text)) return { type: INT, constant: BigInt(text) };
  const match = INTEGER.exec(text.toLowerCase().replaceAll("'", ""));
  if (!match) return undefined;
  const [, digits, suffix] = match;
  const constant = BigInt.asUintN(64, BigInt(/^0\d/.test(digits) ? `0o${digits}` : digits));
  const unsigned = suffix.includes("u");
  const fitsInt = constant < (unsigned || digits.startsWith("0") ? 1n << 32n : 1n << 31n);
  const bits = fitsInt && !/[li]/.test(suffix) ? 32 : 64;
  return { type: integerType(bits, unsigned || constant >> BigInt(bits - 1) > 0n), constant };
}

export function parseNumber(text: string): Typed {
  const digit = text.length === 1 ? text.charCodeAt(0) - ZERO : -1;
  if (digit >= 0 && digit < DIGITS.length) return DIGITS[digit];
  return parseInteger(text) ?? { type: FLOAT, constant: undefined };
}

/** A constant of several characters has no portable value. */
export function parseCharacter(text: string): Typed {
  const match = ONE_CHARACTER.exec(text);
  if (!match) return { type: INT, constant: undefined };
  const [, prefix, plain, octal, hexadecimal, escaped] = match;
  let code: bigint;
  if (octal) code = BigInt(`0o${octal}`);
  else if (hexadecimal) code = BigInt(`0x${hexadecimal}`);
  else code = BigInt((plain ? undefined : ESCAPES[escaped]) ?? (plain ?? escaped).codePointAt(0) ?? 0);
  return { type: INT, constant: BigInt.asIntN(prefix || plain ? 32 : 8, code) };
}
