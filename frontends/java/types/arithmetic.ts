import { BOOLEAN, CHAR, INT, LONG, primitive, promoted, type Type } from "./type.js";

/** A compile-time constant of an integral type or `boolean`. */
export interface Constant {
  value: bigint;
  type: Type;
}

const BITS = new Map([
  [primitive("byte"), 8],
  [primitive("short"), 16],
  [INT, 32],
  [LONG, 64],
]);

const ESCAPES = new Map(Object.entries({ b: 8, t: 9, n: 10, f: 12, r: 13, s: 32, '"': 34, "'": 39, "\\": 92 }));

/** The value after a cast to `type`; undefined if that is not integral or `boolean`. */
export function castConstant(value: bigint, type: Type): Constant | undefined {
  if (type === BOOLEAN || type === CHAR) return { value: BigInt.asUintN(16, value), type };
  const bits = BITS.get(type);
  return bits === undefined ? undefined : { value: BigInt.asIntN(bits, value), type };
}

function truth(holds: boolean): Constant {
  return { value: holds ? 1n : 0n, type: BOOLEAN };
}

function characterCode(quoted: string): number | undefined {
  const text = quoted.slice(1, -1);
  if (text.length === 1) return text.charCodeAt(0);
  if (/^\\u+[\da-f]{4}$/i.test(text)) return Number.parseInt(text.slice(-4), 16);
  return /^\\[0-7]{1,3}$/.test(text) ? Number.parseInt(text.slice(1), 8) : ESCAPES.get(text.slice(1));
}

/** The value of an integer, character or boolean literal. */
export function literalConstant(text: string): Constant | undefined {
  if (text === "true" || text === "false") return truth(text === "true");
  if (text.startsWith("'")) {
    const code = characterCode(text);
    return code === undefined ? undefined : { value: BigInt(code), type: CHAR };
  }
  const match = /^(?:0([0-7]+)|(0x[\da-f]+|0b[01]+|\d+))(l?)$/i.exec(text.replaceAll("_", ""));
  return match ? castConstant(BigInt(match[2] ?? `0o${match[1]}`), match[3] ? LONG : INT) : undefined;
}

export function foldUnary(operator: string, { value, type }: Constant): Constant | undefined {
  if (operator === "!") return truth(value === 0n);
  return castConstant(operator === "-" ? -value : operator === "~" ? ~value : value, promoted(type));
}

/** Undefined for a division by zero, which is left for the analysis to find. */
export function foldBinary(operator: string, left: Constant, right: Constant): Constant | undefined {
  const [a, b] = [left.value, right.value];
  const type = promoted(left.type, right.type);
  const width = left.type === LONG ? 64 : 32;
  const distance = b & BigInt(width - 1);
  switch (operator) {
    case "+":
      return castConstant(a + b, type);
    case "-":
      return castConstant(a - b, type);
    case "*":
      return castConstant(a * b, type);
    case "/":
      return b === 0n ? undefined : castConstant(a / b, type);
    case "%":
      return b === 0n ? undefined : castConstant(a % b, type);
    case "&":
    case "&&":
      return castConstant(a & b, type);
    case "|":
    case "||":
      return castConstant(a | b, type);
    case "^":
      return castConstant(a ^ b, type);
    case "<<":
      return castConstant(a << distance, promoted(left.type));
    case ">>":
      return castConstant(a >> distance, promoted(left.type));
    case ">>>":
      return castConstant(BigInt.asUintN(width, a) >> distance, promoted(left.type));
    case "==":
      return truth(a === b);
    case "!=":
      return truth(a !== b);
    case "<":
      return truth(a < b);
    case "<=":
      return truth(a <= b);
    case ">":
      return truth(a > b);
    case ">=":
      return truth(a >= b);
    default:
      return undefined;
  }
}
