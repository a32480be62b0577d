import type { ValueType } from "../../../src/ir/ir.js";
import type { Name } from "../preprocessor/names.js";

/** C types, as far as the analysis needs them. Widths are those of x86-64. */
export type CType =
  | IntegerType
  | RecordType
  | FunctionType
  | { kind: "float" | "void" }
  | { kind: "pointer"; target: CType }
  | { kind: "array"; target: CType; length?: number }
  /** From a missing header, when it has a name. */
  | { kind: "unknown"; name?: string };

export interface IntegerType {
  kind: "integer" | "unsigned" | "boolean";
  bits: number;
}

export interface Parameter {
  name: Name | undefined;
  /** The index of its name, among the tokens of its declaration. */
  at: number;
  type: CType;
  volatile: boolean;
  /** A pointer to `const`. */
  readOnly?: boolean;
}

export interface Signature {
  parameters: Parameter[];
  variadic: boolean;
}

export interface FunctionType {
  kind: "function";
  returns: CType;
  /** Reads the parameter list on first use. */
  signature(): Signature;
}

export interface Member {
  /** Undefined for an anonymous struct or union. */
  name: string | undefined;
  type: CType;
}

export interface MemberSource {
  members(): Member[];
  /** The member of that name, or the anonymous one that declares it. */
  memberWith(name: string): Member | undefined;
}

/** A struct or union. */
export class RecordType {
  body: MemberSource | undefined = undefined;
  /** Looks for the definition, which sets `body`. */
  findBody: (() => void) | undefined = undefined;
  private all: Member[] | undefined = undefined;
  private types: Map<string, CType | undefined> | undefined = undefined;
  /** The anonymous members that have been found to declare a name. */
  private inner: Map<string, RecordType> | undefined = undefined;

  constructor(
    readonly kind: "struct" | "union",
    /** Its tag, or else its first typedef name. */
    public name: string | undefined,
  ) {}

  /** Undefined if its definition is missing. */
  get members(): Member[] | undefined {
    if (!this.body) this.findBody?.();
    this.all ??= this.body?.members();
    return this.all;
  }

  memberType(name: string): CType | undefined {
    if (!this.body) this.findBody?.();
    if (!this.body) return undefined;
    this.types ??= new Map();
    let type = this.types.get(name);
    if (!type) {
      const member = this.body.memberWith(name);
      const inner = member && !member.name ? (member.type as RecordType) : undefined;
      if (inner) this.inner = (this.inner ?? new Map()).set(name, inner);
      type = (inner ? inner.memberType(name) : member?.type) ?? UNKNOWN;
      this.types.set(name, type);
    }
    return type === UNKNOWN ? undefined : type;
  }

  /** Whether a known member shares its storage with others, as it lies in a union. */
  overlays(name: string): boolean {
    if (this.kind === "union") return true;
    return this.inner?.get(name)?.overlays(name) ?? false;
  }
}

/** Every type but a record is one of these, since V8 reads fields slowly from objects of many shapes. */
class PlainType {
  bits = 0;
  name: string | undefined;
  target: CType | undefined;
  length: number | undefined;
  returns: CType | undefined;
  signature: (() => Signature) | undefined;

  constructor(readonly kind: Exclude<CType, RecordType>["kind"]) {}
}

const INTEGERS = new Map<number, IntegerType>();

export function integerType(bits: number, unsigned: boolean): IntegerType {
  const key = unsigned ? bits : -bits;
  let type = INTEGERS.get(key);
  if (!type) {
    type = newInteger(unsigned ? "unsigned" : "integer", bits);
    INTEGERS.set(key, type);
  }
  return type;
}

function newInteger(kind: IntegerType["kind"], bits: number): IntegerType {
  const type = new PlainType(kind);
  type.bits = bits;
  return type as IntegerType;
}

export const UNKNOWN = new PlainType("unknown") as CType;
export const VOID = new PlainType("void") as CType;
export const FLOAT = new PlainType("float") as CType;
export const BOOLEAN: IntegerType = newInteger("boolean", 1);
export const INT: IntegerType = integerType(32, false);
export const LONG: IntegerType = integerType(64, false);
export const SIZE: IntegerType = integerType(64, true);
export const VOID_POINTER: CType = pointerTo(VOID);
export const STRING: CType = pointerTo(integerType(8, false));

export function pointerTo(target: CType): CType {
  const type = new PlainType("pointer");
  type.target = target;
  return type as CType;
}

export function arrayOf(target: CType, length: number | undefined): CType {
  const type = new PlainType("array");
  type.target = target;
  type.length = length;
  return type as CType;
}

export function functionType(returns: CType, signature: () => Signature): CType {
  const type = new PlainType("function");
  type.returns = returns;
  type.signature = signature;
  return type as CType;
}

export function unknownNamed(name: string): CType {
  const type = new PlainType("unknown");
  type.name = name;
  return type as CType;
}

export function isScalar(type: CType): boolean {
  return type.kind === "pointer" || type.kind === "float" || isInteger(type);
}

export function isInteger(type: CType): type is IntegerType {
  return type.kind === "integer" || type.kind === "unsigned" || type.kind === "boolean";
}

/** The type that a value has once it is used: an array or a function becomes a pointer. */
export function decayed(type: CType): CType {
  if (type.kind === "array") return pointerTo(type.target);
  return type.kind === "function" ? pointerTo(type) : type;
}

export function targetOf(type: CType): CType {
  if (type.kind === "function") return type;
  return type.kind === "pointer" || type.kind === "array" ? type.target : UNKNOWN;
}

export function calledType(type: CType): FunctionType | undefined {
  const target = targetOf(type);
  return target.kind === "function" ? target : undefined;
}

export function memberOf(type: CType, name: string): CType {
  return (type instanceof RecordType ? type.memberType(name) : undefined) ?? UNKNOWN;
}

/** The name by which a struct is known, even when its definition is missing. */
export function recordName(type: CType): string | undefined {
  return type instanceof RecordType || type.kind === "unknown" ? type.name : undefined;
}

/** Qualifiers are not kept, so they make no difference. */
export function isSameType(first: CType, second: CType): boolean {
  let a = first;
  let b = second;
  while ((a.kind === "pointer" || a.kind === "array") && a.kind === b.kind) {
    a = a.target;
    b = targetOf(b);
  }
  if (a.kind === "unknown" && b.kind === "unknown") return a.name === b.name;
  return a === b || (a.kind === "function" && b.kind === "function");
}

export function valueTypeOf({ kind }: CType): ValueType {
  if (kind === "function") return "pointer";
  return kind === "union" || kind === "void" ? "unknown" : kind;
}
