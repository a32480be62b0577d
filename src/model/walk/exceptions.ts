import { type ExceptionType, UNCAUGHT } from "../../ir/ir.js";
import type { Op } from "../code/op.js";
import { addressNamed, type Value } from "../facts/value.js";
import { UNSEEN } from "./way.js";

const SEPARATOR = " extends ";

/** A caught exception's type is a fact about the variable that holds it, so that `throw e` throws the same type. */
export function exceptionValue(type: ExceptionType): Value {
  return addressNamed(`!${type.join(SEPARATOR)}`);
}

export function exceptionOf({ symbol }: Value): ExceptionType | undefined {
  if (!symbol?.startsWith("!")) return undefined;
  return symbol === `!${UNSEEN[0]}` ? UNSEEN : symbol.slice(1).split(SEPARATOR);
}

/** The clauses that may take an exception, each with the type that it then has; no clause when it may get out. */
export function catchers(
  ops: readonly Op[],
  handler: number,
  thrown: ExceptionType,
): { clause: Op | undefined; type: ExceptionType }[] {
  if (handler === UNCAUGHT) return [{ clause: undefined, type: thrown }];
  const found: { clause: Op | undefined; type: ExceptionType }[] = [];
  for (let at = handler; at !== UNCAUGHT; ) {
    const clause = ops[at];
    if (clause.instruction.op !== "catch") return [...found, { clause, type: thrown }];
    const { types, otherwise } = clause.instruction;
    // Throwable has no superclass that counts, and Exception only that one.
    const takes = (type: ExceptionType): boolean => (thrown === UNSEEN ? isRoot(type) : thrown.includes(type[0]));
    if (types.length === 0 || types.some(takes)) return [...found, { clause, type: thrown }];
    const narrower = types.find((type) => (thrown === UNSEEN ? isUnchecked(type) : type.includes(thrown[0])));
    if (narrower) found.push({ clause, type: thrown === UNSEEN ? UNSEEN : narrower });
    at = otherwise;
  }
  return [...found, { clause: undefined, type: thrown }];
}

export function takesEverything(clause: Op | undefined): boolean {
  return clause?.instruction.op === "catch" && clause.instruction.types.some(isRoot);
}

export function isError(type: ExceptionType): boolean {
  return type.includes("java.lang.Error");
}

function isRoot([name]: ExceptionType): boolean {
  return /^java\.lang\.(Throwable|Exception|RuntimeException)$/.test(name);
}

export function isUnchecked(type: ExceptionType): boolean {
  return type.includes("java.lang.RuntimeException") || isError(type);
}
