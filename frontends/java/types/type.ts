import type { ValueType } from "../../../src/ir/ir.js";
import type { ClassOutline, TypeParameter, TypeScope } from "../outline/outline.js";
import { NONE } from "../outline/syntax-reader.js";

export interface ClassType {
  kind: "class";
  /** Qualified where possible. */
  name: string;
  /** Undefined for a class of a missing dependency. */
  declaration: ClassOutline | undefined;
  /** Empty for a raw type. */
  args: readonly Type[];
}

export type Type =
  | ClassType
  | { kind: "primitive"; name: string }
  | { kind: "array"; element: Type }
  | { kind: "variable"; parameter: TypeParameter; scope: TypeScope }
  | { kind: "null" }
  | { kind: "unknown" };

export type Bindings = ReadonlyMap<TypeParameter, Type>;

export const NO_BINDINGS: Bindings = new Map();

export const OBJECT = "java.lang.Object";
export const STRING = "java.lang.String";
export const ENUM = "java.lang.Enum";

/** Each numeric type widens to those after it, but for `char`, to which none does. */
const NUMERIC = ["byte", "short", "char", "int", "long", "float", "double"];

const BOX_OF = new Map([
  ["boolean", "java.lang.Boolean"],
  ["byte", "java.lang.Byte"],
  ["short", "java.lang.Short"],
  ["char", "java.lang.Character"],
  ["int", "java.lang.Integer"],
  ["long", "java.lang.Long"],
  ["float", "java.lang.Float"],
  ["double", "java.lang.Double"],
]);

const PRIMITIVES = new Map<string, Type>([...BOX_OF.keys(), "void"].map((name) => [name, { kind: "primitive", name }]));
const UNBOXED = new Map([...BOX_OF].map(([name, box]) => [box, primitive(name)]));

export const UNKNOWN: Type = { kind: "unknown" };
/** Unknown but for being a reference, as an unbound type variable is. */
export const SOME_OBJECT: Type = { kind: "unknown" };
export const NULL: Type = { kind: "null" };
export const VOID: Type = primitive("void");
export const BOOLEAN: Type = primitive("boolean");
export const CHAR: Type = primitive("char");
export const INT: Type = primitive("int");
export const LONG: Type = primitive("long");
export const FLOAT: Type = primitive("float");
export const DOUBLE: Type = primitive("double");

/** There is one object for each primitive type. */
export function primitive(name: string): Type {
  return PRIMITIVES.get(name) as Type;
}

export function isPrimitiveName(name: string): boolean {
  return PRIMITIVES.has(name);
}

export function classType(declaration: ClassOutline, args: readonly Type[] = NONE): ClassType {
  return { kind: "class", name: declaration.qualifiedName, declaration, args };
}

export function missingType(name: string): ClassType {
  return { kind: "class", name, declaration: undefined, args: NONE };
}

/** The type of `this`. */
export function selfType(owner: ClassOutline): ClassType {
  const scope = { owner };
  return classType(
    owner,
    owner.typeParameters.map((parameter) => ({ kind: "variable", parameter, scope })),
  );
}

/** The language allows no more. */
const MAX_DIMENSIONS = 255;

export function arrayOf(element: Type, dimensions = 1): Type {
  let type = element;
  for (let i = 0; i < Math.min(dimensions, MAX_DIMENSIONS); i++) type = { kind: "array", element: type };
  return type;
}

export function isClass(type: Type, name: string): boolean {
  return type.kind === "class" && type.name === name;
}

export function isReference(type: Type): boolean {
  return type.kind !== "primitive" && type !== UNKNOWN;
}

export function boxName(type: Type): string | undefined {
  return type.kind === "primitive" ? BOX_OF.get(type.name) : undefined;
}

/** The primitive type that `type` is or boxes. */
export function unboxed(type: Type): Type | undefined {
  return type.kind === "class" ? UNBOXED.get(type.name) : type.kind === "primitive" ? type : undefined;
}

function rank(type: Type): number {
  return type.kind === "primitive" ? NUMERIC.indexOf(type.name) : -1;
}

export function widens(from: Type, to: Type): boolean {
  return from === to || (to !== CHAR && rank(from) >= 0 && rank(from) < rank(to));
}

/** The type of arithmetic on two operands. */
export function promoted(left: Type, right: Type = INT): Type {
  if (rank(left) < 0 || rank(right) < 0) return left === BOOLEAN || right === BOOLEAN ? BOOLEAN : UNKNOWN;
  return primitive(NUMERIC[Math.max(rank(left), rank(right), rank(INT))]);
}

export function isFloating(type: Type): boolean {
  return type === FLOAT || type === DOUBLE;
}

export function valueTypeOf(type: Type): ValueType {
  if (type.kind !== "primitive") return type === UNKNOWN ? "unknown" : "pointer";
  return type === BOOLEAN ? "boolean" : isFloating(type) ? "float" : "integer";
}

/** What a class's type parameters stand for in `type`. Those of a raw type are unknown. */
export function bindingsOf(type: ClassType): Bindings {
  const parameters = type.declaration?.typeParameters ?? NONE;
  if (parameters.length === 0) return NO_BINDINGS;
  const bindings = new Map<TypeParameter, Type>();
  for (let i = 0; i < parameters.length; i++) bindings.set(parameters[i], type.args[i] ?? SOME_OBJECT);
  return bindings;
}

/** Deeper type arguments are dropped, so that `f(f(f(x)))` cannot grow a type without bound. */
const MAX_ARGUMENT_DEPTH = 4;

export function substitute(type: Type, bindings: Bindings, depth = 0): Type {
  if (bindings.size === 0) return type;
  if (depth > MAX_ARGUMENT_DEPTH) return SOME_OBJECT;
  switch (type.kind) {
    case "variable":
      return bindings.get(type.parameter) ?? type;
    case "array":
      return arrayOf(substitute(type.element, bindings, depth));
    case "class":
      return substituteClass(type, bindings, depth);
    default:
      return type;
  }
}

export function substituteClass(type: ClassType, bindings: Bindings, depth = 0): ClassType {
  if (type.args.length === 0) return type;
  const args = type.args.map((argument) => substitute(argument, bindings, depth + 1));
  return { kind: "class", name: type.name, declaration: type.declaration, args };
}
