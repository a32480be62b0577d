import type { Call } from "../../../src/ir/ir.js";
import type { SyntaxNode } from "../../syntax-tree.js";
import { type MethodOutline, NON_NULL, NULLABLE, STATIC } from "../outline/outline.js";
import { NONE } from "../outline/syntax-reader.js";
import { type Targets, UNKNOWN_TARGETS } from "../types/dispatch.js";

import { type Type, UNKNOWN, VOID } from "../types/type.js";
import { type Applied, applyArguments } from "./arguments.js";
import type { Body, MethodCallee } from "./body.js";
import { needsNoConversion } from "./conversions.js";
import type { Destination } from "./expressions.js";
import { CLONE, type Lookup, lookUp, lookUpOn } from "./lookup.js";
import { enclosingInstance } from "./names.js";
import { type Range, required } from "./syntax.js";
import { localValue, opaque, type Value } from "./value.js";

export interface CallSite {
  name: string;
  owners: string[];
  receiver: Value | undefined;
  targets: Targets;
  applied: Applied;
  range: Range;
  result: number | undefined;
  implicit: boolean;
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
  const { signatures, enclosing } = lookup;
  const applied = applyArguments(body, { methods: lookup, nodes, range, expected, diamond: undefined });
  const method = applied.signature?.method;
  const isStatic = method
    ? method.modifiers & STATIC
    : applied.throws && signatures.every((signature) => signature.method.modifiers & STATIC);
  let receiver = isStatic ? undefined : lookup.receiver;
  if (!isStatic && enclosing && body.heading.hasThis)
    receiver = enclosingInstance(body, enclosing, { start: range.start, end: range.start + name.length });
  const targets = method ? targetsOf(body, method, receiver, lookup.isSuper) : UNKNOWN_TARGETS;
  if (receiver?.type.kind === "array" && name === CLONE) Object.assign(applied, { returns: receiver.type, throws: [] });
  return { name, owners: lookup.owners, receiver, targets, applied, range, result: undefined, implicit: false };
}

/** Calls a method without arguments that the user did not write. */
export function callImplicitly(body: Body, receiver: Value, name: string, range: Range): void {
  emitCall(body, { ...callSite(body, lookUpOn(body, receiver, name), name, NONE, range, UNKNOWN), implicit: true });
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
