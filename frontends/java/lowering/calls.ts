import type { Call } from "../../../src/ir/ir.js";
import type { SyntaxNode } from "../../syntax-tree.js";
import { type ClassOutline, type MethodOutline, NON_NULL, NULLABLE, STATIC } from "../outline/outline.js";
import { NONE } from "../outline/syntax-reader.js";
import { type Targets, UNKNOWN_TARGETS } from "../types/dispatch.js";
import type { Signature } from "../types/members.js";
import { type Bindings, bindingsOf, OBJECT, type Type, UNKNOWN, VOID } from "../types/type.js";
import { type Applied, applyArguments } from "./arguments.js";
import type { Body, MethodCallee } from "./body.js";
import { needsNoConversion, preserve } from "./conversions.js";
import type { Destination } from "./expressions.js";
import { asValue, enclosingClass, enclosingInstance, type Meaning, meaningOf, superInstance } from "./names.js";
import { childOfType, type Range, required } from "./syntax.js";
import { localValue, opaque, type Value } from "./value.js";

const CLONE = "clone";

/** The methods that a call may mean, and what it is made on. */
interface Lookup {
  signatures: Signature[];
  bindings: Bindings;
  owners: string[];
  /** Gives the receiver, if the method turns out to need one. */
  receiver?: (() => Value) | undefined;
  isSuper?: boolean;
}

export interface CallSite {
  name: string;
  owners: string[];
  receiver: Value | undefined;
  targets: Targets;
  applied: Applied;
  range: Range;
  result?: number | undefined;
  implicit?: boolean;
}

export function emitCall(
  body: Body,
  { name, owners, receiver, targets, applied, range, result, implicit }: CallSite,
): void {
  const { argumentTypes, throws, signature } = applied;
  const callee: MethodCallee = {
    kind: "method",
    name,
    owners,
    argumentTypes,
    targets: targets.targets,
    throws: throws ?? [],
  };
  if (targets.open) callee.open = true;
  if (throws) body.thrown.push(...throws);
  else body.unresolvedCalls.push(callee);
  const call: Call = {
    op: "call",
    span: body.span(range),
    callee,
    arguments: applied.arguments.map(({ expression }) => expression),
    next: body.flow.label(),
    handler: body.handler,
  };
  if (receiver) call.receiver = receiver.expression;
  if (result !== undefined) call.result = result;
  if (signature) addNullness(call, signature.method);
  body.emit(call, implicit);
}

function addNullness(call: Call, { modifiers, parameters }: MethodOutline): void {
  if (modifiers & NULLABLE) call.nullable = true;
  if (!parameters.some((parameter) => parameter.modifiers & NON_NULL)) return;
  call.nonNull = parameters.flatMap((parameter, i) => (parameter.modifiers & NON_NULL ? [i] : []));
}

/** The methods called `name` of a value of type `type`. */
export function methodsOf(body: Body, type: Type, name: string): Lookup {
  const { hierarchy, members, names } = body.types;
  const bounds =
    type.kind === "variable" ? type.parameter.bounds.slice(1).map((bound) => names.resolve(bound, type.scope)) : NONE;
  for (const each of [type, ...bounds]) {
    const bound = each.kind === "array" ? body.source.classNamed(OBJECT) : hierarchy.upperBound(each);
    if (bound.kind !== "class" || !bound.declaration) continue;
    const signatures = members.methods(bound.declaration, name);
    if (signatures.length > 0) return { signatures, bindings: bindingsOf(bound), owners: hierarchy.ownerNames(each) };
  }
  // Whatever a missing class is, it has the public methods of `Object`.
  const object = type === UNKNOWN || name === CLONE ? undefined : body.source.classNamed(OBJECT).declaration;
  return {
    signatures: object ? members.methods(object, name) : [],
    bindings: new Map(),
    owners: hierarchy.ownerNames(type),
  };
}

function lookUpOn(body: Body, receiver: Value, name: string): Lookup {
  const lookup = methodsOf(body, receiver.type, name);
  lookup.receiver = () => receiver;
  if (receiver.exact) lookup.owners = body.types.hierarchy.ancestry(receiver.exact).names;
  return lookup;
}

function lookUpUnqualified(body: Body, name: string, range: Range): Lookup {
  const { members, hierarchy } = body.types;
  const declaring = enclosingClass(body, (owner) => members.methods(owner, name).length > 0);
  const importers = declaring ? [] : members.staticImporters(body.source.outline, name);
  const imported = importers
    .map(({ type }) => methodsOf(body, type, name))
    .map((lookup) => ({ ...lookup, signatures: lookup.signatures.filter(({ method }) => method.modifiers & STATIC) }))
    .filter(({ signatures }) => signatures.length > 0);
  if (imported.length > 0)
    return { ...imported[0], signatures: [...new Set(imported.flatMap(({ signatures }) => signatures))] };

  const missingImporters = importers.filter(({ type }) => !type.declaration).map(({ type }) => type.name);
  const isImportedByName = importers.some(({ onDemand }) => !onDemand);
  const heir = (): ClassOutline | undefined => enclosingClass(body, (each) => !hierarchy.ancestry(each).isComplete);
  const owner = declaring ?? (isImportedByName ? undefined : heir());
  if (!owner) return { signatures: [], bindings: new Map(), owners: missingImporters };
  const { names } = hierarchy.ancestry(owner);
  return {
    signatures: members.methods(owner, name),
    bindings: new Map(),
    owners: declaring ? names : [...names, ...missingImporters],
    receiver: body.heading.hasThis ? () => enclosingInstance(body, owner, range) : undefined,
  };
}

function targetsOf(body: Body, method: MethodOutline, receiver: Value | undefined, isSuper: boolean): Targets {
  const { dispatch, hierarchy } = body.types;
  if (!receiver || isSuper) return dispatch.direct(method);
  if (receiver.exact) return dispatch.exact(receiver.exact, method);
  const type = hierarchy.upperBound(receiver.type);
  const declaration = type.kind === "class" ? type.declaration : undefined;
  return dispatch.virtual(
    declaration && hierarchy.extends(declaration, method.owner) ? declaration : method.owner,
    method,
  );
}

function callSite(
  body: Body,
  lookup: Lookup,
  name: string,
  nodes: readonly SyntaxNode[],
  range: Range,
  expected: Type,
): CallSite {
  const { signatures, bindings } = lookup;
  const applied = applyArguments(body, { signatures, bindings, nodes, range, expected });
  const method = applied.signature?.method;
  const isStatic = method
    ? method.modifiers & STATIC
    : applied.throws && signatures.every((signature) => signature.method.modifiers & STATIC);
  const receiver = isStatic ? undefined : lookup.receiver?.();
  const targets = method ? targetsOf(body, method, receiver, lookup.isSuper === true) : UNKNOWN_TARGETS;
  if (receiver?.type.kind === "array" && name === CLONE) Object.assign(applied, { returns: receiver.type, throws: [] });
  return { name, owners: lookup.owners, receiver, targets, applied, range };
}

/** Calls a method without arguments that the user did not write. */
export function callImplicitly(body: Body, receiver: Value, name: string, range: Range): void {
  emitCall(body, { ...callSite(body, lookUpOn(body, receiver, name), name, NONE, range, UNKNOWN), implicit: true });
}

function lookUp(body: Body, node: SyntaxNode, name: string, qualifier: Meaning | undefined): Lookup {
  const object = node.child("object");
  if (!object) return lookUpUnqualified(body, name, required(node, "name"));
  if (childOfType(node, "super")) {
    return {
      ...lookUpOn(body, superInstance(body, object.type === "super" ? undefined : object, object), name),
      isSuper: true,
    };
  }
  const meaning = qualifier ?? meaningOf(body, object);
  if ("named" in meaning) return methodsOf(body, meaning.named, name);
  const value = asValue(body, meaning, object);
  const list = required(node, "arguments");
  return lookUpOn(body, list.children.length === 0 ? value : preserve(body, value, object, list), name);
}

function lowerOneCall(
  body: Body,
  node: SyntaxNode,
  qualifier: Value | undefined,
  expected: Type,
  into: Destination,
): Value {
  const { source } = body;
  const nameNode = required(node, "name");
  const name = source.textOf(nameNode);
  const nodes = required(node, "arguments").children;
  // In a chain that runs over several lines, each call is shown on its own line.
  const isWrapped =
    nameNode.start > node.start && source.lines.lineOf(nameNode.start) > source.lines.lineOf(node.start);
  const range = isWrapped ? { start: nameNode.start, end: node.end } : node;
  const site = callSite(body, lookUp(body, node, name, qualifier), name, nodes, range, expected);
  const type = site.applied.returns;
  if (into === "discard" || type === VOID) {
    emitCall(body, site);
    return { expression: opaque(), type };
  }
  const { variable } =
    into && (into.type === UNKNOWN || needsNoConversion(type, into.type))
      ? into
      : body.temporary(source.shortText(range) ?? `${name}(${nodes.length > 0 ? "..." : ""})`, type);
  site.result = variable;
  emitCall(body, site);
  return localValue({ name, variable, type }, body.span(range));
}

export function lowerInvocation(body: Body, node: SyntaxNode, expected: Type, into: Destination): Value {
  const chain: SyntaxNode[] = [];
  for (let link = node.children[0]; link.type === "method_invocation"; link = link.children[0]) chain.push(link);
  let qualifier: Value | undefined;
  for (let link = chain.pop(); link; link = chain.pop())
    qualifier = lowerOneCall(body, link, qualifier, UNKNOWN, undefined);
  return lowerOneCall(body, node, qualifier, expected, into);
}
