import type { SyntaxNode } from "../../syntax-tree.js";
import { type ClassOutline, STATIC } from "../outline/outline.js";
import type { Signature } from "../types/members.js";
import type { Candidates } from "../types/overloads.js";
import { type Bindings, bindingsOf, NO_BINDINGS, OBJECT, type Type, UNKNOWN } from "../types/type.js";
import type { Body } from "./body.js";
import { preserve } from "./conversions.js";
import { asValue, enclosingClass, meaningOf, superInstance } from "./names.js";
import { childOfType, required } from "./syntax.js";
import type { Value } from "./value.js";

export const CLONE = "clone";
export const CLOSE = "close";
const AUTO_CLOSEABLE = "java.lang.AutoCloseable";

/** The methods that a call may mean, and what it is made on. */
export class Lookup implements Candidates {
  receiver: Value | undefined;
  /** For a call with no qualifier: the class whose instance is the receiver, unless the method is static. */
  enclosing: ClassOutline | undefined;
  isSuper = false;

  constructor(
    public owners: string[],
    readonly signatures: Signature[] = [],
    readonly isComplete = false,
    readonly bindings: Bindings = NO_BINDINGS,
  ) {}
}

function methodsOfClass(body: Body, type: Type, name: string): Lookup | undefined {
  const { hierarchy, members } = body.types;
  const bound = hierarchy.upperBound(type);
  if (bound.kind !== "class" || !bound.declaration) return undefined;
  const signatures = members.methods(bound.declaration, name);
  const { names, isComplete } = hierarchy.ancestry(bound.declaration);
  return signatures.length > 0 ? new Lookup(names, signatures, isComplete, bindingsOf(bound)) : undefined;
}

/** The methods called `name` of a value of type `type`. */
export function methodsOf(body: Body, type: Type, name: string): Lookup {
  const { hierarchy, members, names } = body.types;
  let found = methodsOfClass(body, type, name);
  if (type.kind === "variable") {
    for (const bound of type.parameter.bounds.slice(1))
      found ??= methodsOfClass(body, names.resolve(bound, type.scope), name);
  }
  if (found) return found;
  // Whatever an array or a missing class is, it has the public methods of `Object`.
  const object = type === UNKNOWN || name === CLONE ? undefined : body.source.classNamed(OBJECT).declaration;
  return new Lookup(hierarchy.ownerNames(type), object && members.methods(object, name));
}

export function lookUpOn(body: Body, receiver: Value, name: string): Lookup {
  const lookup = methodsOf(body, receiver.type, name);
  lookup.receiver = receiver;
  if (receiver.exact) lookup.owners = body.types.hierarchy.ancestry(receiver.exact).names;
  // A value of unknown type that is closed may hold a resource that a library model has made.
  if (receiver.type === UNKNOWN && name === CLOSE) lookup.owners = [AUTO_CLOSEABLE];
  return lookup;
}

/** For a name that no class around the call is known to have: a static import, or a method of a missing supertype. */
function lookUpUndeclared(body: Body, name: string): Lookup {
  const { members, hierarchy } = body.types;
  const importers = members.staticImporters(body.source.outline, name);
  const imported = importers.flatMap(({ type }) => methodsOfClass(body, type, name)?.signatures ?? []);
  const statics = [...new Set(imported)].filter(({ method }) => method.modifiers & STATIC);
  if (statics.length > 0) return new Lookup(hierarchy.ancestry(statics[0].method.owner).names, statics);

  const missing = importers.filter(({ type }) => !type.declaration).map(({ type }) => type.name);
  const isImportedByName = importers.some(({ onDemand }) => !onDemand);
  const heir = isImportedByName ? undefined : enclosingClass(body, (owner) => !hierarchy.ancestry(owner).isComplete);
  const lookup = new Lookup(
    heir
      ? [...hierarchy.ancestry(heir).names, ...missing]
      : isImportedByName
        ? importers.map(({ type }) => type.name)
        : missing,
  );
  lookup.enclosing = heir;
  return lookup;
}

function lookUpUnqualified(body: Body, name: string): Lookup {
  const { members, hierarchy } = body.types;
  for (let owner: ClassOutline | undefined = body.scope.owner; owner; owner = owner.outer?.owner) {
    const signatures = members.methods(owner, name);
    if (signatures.length === 0) continue;
    const { names, isComplete } = hierarchy.ancestry(owner);
    const lookup = new Lookup(names, signatures, isComplete);
    lookup.enclosing = owner;
    return lookup;
  }
  return lookUpUndeclared(body, name);
}

/** Lowers what stands before the dot of the invocation `node`, unless that is the given `qualifier`. */
export function lookUp(body: Body, node: SyntaxNode, name: string, qualifier: Value | undefined): Lookup {
  const object = node.children[0];
  if (object.field !== "object") return lookUpUnqualified(body, name);
  if (childOfType(node, "super")) {
    const lookup = lookUpOn(body, superInstance(body, object.type === "super" ? undefined : object, object), name);
    lookup.isSuper = true;
    return lookup;
  }
  const meaning = qualifier ?? meaningOf(body, object);
  if ("named" in meaning) return methodsOf(body, meaning.named, name);
  const value = asValue(body, meaning, object);
  const hasArguments = required(node, "arguments").children.length > 0;
  return lookUpOn(body, hasArguments ? preserve(body, value, object, node.end) : value, name);
}
