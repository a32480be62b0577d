import type { ExceptionType } from "../../ir/ir.js";
import type { Op } from "../code/op.js";

import { type Term, TermKind } from "../facts/term.js";

const CONSTANT_NAME = /(^|\.)[A-Z][A-Z\d_]+$/;
/** The exceptions which say that the platform lacks something that the program names. */
const LACK_NAME = /NoSuch(?!File|Element)|Unsupported|NotSupported|Algorithm/;

/** Whether an empty clause takes an exception that has to be declared, but that a fixed, standard choice rules out. */
export function isDeclaredImpossible(ops: readonly Op[], clause: Op | undefined, [name]: ExceptionType): boolean {
  if (clause?.instruction.op !== "catch" || clause.instruction.types.length === 0) return false;
  const first = ops[clause.instruction.next];
  return LACK_NAME.test(name) && (first.kind === "end" || first.predecessors.length > 1);
}

/** Whether a method refuses to work on its own object, which it does only once that is closed. */
export function isRefusalOfClosed({ call }: Op, thrown: ExceptionType): boolean {
  return call?.receiver !== undefined && thrown.includes("java.lang.IllegalStateException");
}

/** Whether a call is said to refuse an encoding that the program has fixed. */
export function hasKnownEncoding({ operands }: Op, [name]: ExceptionType): boolean {
  const isFixed = ({ kind, path }: Term): boolean =>
    kind === TermKind.Constant || (path?.root.isGlobal === true && CONSTANT_NAME.test(path.root.variable.name));
  return name.endsWith("UnsupportedEncodingException") && operands.length > 0 && isFixed(operands[operands.length - 1]);
}
