/**
 * What the writer and the reader of stored functions agree on. A function is a run of variable-length numbers, which
 * can be read by itself. Each node starts with the code of its kind, and has its flags in the bits above that.
 */
export const KIND_BITS = 4;

/** What all the functions of one unit share. */
export interface Tables {
  strings: string[];
  /** Lists of strings, by their places in `strings`. */
  lists: number[][];
}

export enum InstructionCode {
  Assign,
  Call,
  Branch,
  Declare,
  End,
  Evaluate,
  Jump,
  Return,
  Throw,
  Catch,
  Halt,
}

export enum ExpressionCode {
  /** Only among the steps of a place. */
  Word,
  Natural,
  Number,
  Null,
  String,
  Symbol,
  Function,
  Read,
  Address,
  Unary,
  Binary,
  Instanceof,
  New,
  Opaque,
}

export enum CalleeCode {
  Named,
  Pointer,
  Method,
}

export enum InstructionFlag {
  Macro = 1 << 4,
  Initializer = 1 << 5,
  Implicit = 1 << 6,
  Duplicated = 1 << 7,
}

export enum CallFlag {
  Result = 1 << 4,
  Receiver = 1 << 5,
  Handler = 1 << 6,
  ReadOnly = 1 << 7,
  NonNull = 1 << 8,
  Nullable = 1 << 9,
  Open = 1 << 10,
}

export enum PlaceFlag {
  Owner = 1,
  Overlaid = 2,
  /** Some step is an expression. */
  Indexed = 4,
}

export enum VariableFlag {
  Key = 1,
  Hidden = 2,
  Volatile = 4,
  Fields = 8,
  Nullable = 16,
  NonNull = 32,
}

/** All that a macro expands to has one span. A span that a function has had lately is written as its slot. */
export const SPAN_SLOTS = 64;

export function spanSlot(line: number, column: number, endColumn: number): number {
  return (17 * line + 5 * column + endColumn) & (SPAN_SLOTS - 1);
}
