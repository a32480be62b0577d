import { type CType, decayed, FLOAT, INT, type IntegerType, isInteger, LONG, UNKNOWN } from "./types.js";

/** What is known of an expression without running it. */
export interface Typed {
  type: CType;
  /** The exact value of an integer constant, or of a pointer that was cast from one. */
  constant: bigint | undefined;
}

const COMPARISONS = new Set(["==", "!=", "<", "<=", ">", ">="]);

export function isComparison(operator: string): boolean {
  return COMPARISONS.has(operator);
}

/** The value that a constant has in another type. Undefined for types that hold no integers. */
export function converted(value: bigint, type: CType): bigint | undefined {
  if (type.kind === "boolean") return truth(value !== 0n);
  if (isInteger(type) && value >= 0n && value < 128n) return value;
  if (type.kind === "unsigned") return BigInt.asUintN(type.bits, value);
  if (type.kind === "integer") return BigInt.asIntN(type.bits, value);
  if (type.kind === "pointer") return BigInt.asIntN(64, value);
  return type.kind === "unknown" ? value : undefined;
}

export function promoted(type: CType): CType {
  return isInteger(type) && type.bits < INT.bits ? INT : type;
}

/** The type in which two operands meet. */
export function commonType(left: CType, right: CType): CType {
  const a = promoted(decayed(left));
  const b = promoted(decayed(right));
  if (a.kind === "pointer") return a.target.kind === "void" && b.kind === "pointer" ? b : a;
  if (b.kind === "pointer") return b;
  if (a.kind === "float" || b.kind === "float") return FLOAT;
  if (isInteger(a) && isInteger(b)) return wider(a, b);
  return a === b ? a : UNKNOWN;
}

function wider(a: IntegerType, b: IntegerType): IntegerType {
  if (a.bits !== b.bits) return a.bits > b.bits ? a : b;
  return a.kind === "unsigned" ? a : b;
}

export function truth(holds: boolean): bigint {
  return holds ? 1n : 0n;
}

export function applyUnary(operator: string, { type, constant }: Typed): Typed {
  if (operator === "!") return { type: INT, constant: constant === undefined ? undefined : truth(constant === 0n) };
  const result = promoted(type);
  if (constant === undefined) return { type: result, constant };
  return {
    type: result,
    constant: converted(operator === "-" ? -constant : operator === "~" ? ~constant : constant, result),
  };
}

/** Any binary operator but `&&`, `||` and the comma. */
export function applyBinary(operator: string, left: Typed, right: Typed): Typed {
  const shifts = operator === "<<" || operator === ">>";
  const meeting = shifts ? promoted(left.type) : commonType(left.type, right.type);
  const compares = isComparison(operator);
  const isDistance = operator === "-" && meeting.kind === "pointer" && decayed(right.type).kind === "pointer";
  const type = compares ? INT : isDistance ? LONG : meeting;
  if (left.constant === undefined || right.constant === undefined || (meeting.kind === "pointer" && !compares)) {
    return { type, constant: undefined };
  }
  const a = converted(left.constant, meeting);
  const b = shifts ? right.constant : converted(right.constant, meeting);
  const value = a === undefined || b === undefined ? undefined : compute(operator, a, b);
  return { type, constant: value === undefined ? undefined : converted(value, type.kind === "unknown" ? LONG : type) };
}

function compute(operator: string, a: bigint, b: bigint): bigint | undefined {
  switch (operator) {
    case "+":
      return a + b;
    case "-":
      return a - b;
    case "*":
      return a * b;
    case "/":
      return b === 0n ? undefined : a / b;
    case "%":
      return b === 0n ? undefined : a % b;
    case "&":
      return a & b;
    case "|":
      return a | b;
    case "^":
      return a ^ b;
    case "<<":
      return b < 0n || b >= 128n ? undefined : a << b;
    case ">>":
      return b < 0n || b >= 128n ? undefined : a >> b;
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
    default:
      return truth(a >= b);
  }
}
