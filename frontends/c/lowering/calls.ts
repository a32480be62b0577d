import type { Call, Callee, Expression } from "../../../src/ir/ir.js";
import type { SyntaxNode } from "../../syntax-tree.js";
import type { FunctionEntity } from "../declarations/scope.js";
import { type CType, calledType, type FunctionType, isInteger, UNKNOWN, VOID } from "../declarations/types.js";
import { isUpperCase } from "../declarations/word-shapes.js";
import type { Name } from "../preprocessor/names.js";
import { lowerAssembly } from "./assembly.js";
import { lowerCondition } from "./conditions.js";
import { lowerOperand, lowerValue, type ResultUse } from "./expressions.js";
import type { FunctionContext, Site } from "./function-context.js";
import { mentionedVariables } from "./operands.js";
import { opaque, placeAt, read, storedAs, used, type Value } from "./values.js";

/** What the prelude's macros expand to where C has no way to say it. */
const ASSERT = "__varan_assert";
const OPAQUE = "__varan_opaque";

interface Target {
  callee: Callee;
  type: FunctionType | undefined;
  entity?: FunctionEntity;
  /** Nothing declares or models it, so it may be a macro. */
  isUnknown?: boolean;
}

export function lowerCall(context: FunctionContext, node: SyntaxNode, to: ResultUse): Value {
  const [head, { children: actual }] = node.children;
  const site = context.site(node, node.children[1]);
  if (context.list.keyword(site.first) === "asm") return lowerAssembly(context, node);
  const target = calleeOf(context, head);
  const { callee, type, entity } = target;
  const name = callee.kind === "named" ? callee.name : undefined;
  if (name === ASSERT && actual.length > 0) return lowerAssertion(context, actual[0], site);
  if (name === OPAQUE) return opaque(actual.map((argument) => lowerValue(context, argument).expression));

  const call: Call = {
    op: "call",
    callee,
    arguments: lowerArguments(context, actual, target),
    span: context.spanOf(site),
    next: context.flow.label(),
    macro: undefined,
    nonNull: undefined,
    readOnly: undefined,
    result: undefined,
  };
  const nonNull = entity && type ? nonNullPositions(entity, type, actual.length) : [];
  if (nonNull.length > 0) call.nonNull = nonNull;
  const returns = type?.returns ?? UNKNOWN;
  const readOnly = type && returns.kind !== "pointer" ? readOnlyPositions(type, call.arguments) : [];
  if (readOnly.length > 0) call.readOnly = readOnly;
  if (to !== "dropped" && returns.kind !== "void") {
    // A pointer that is stored in a `bool` is tested, not kept.
    const isDirect = to !== "value" && !(to.type.kind === "boolean" && returns.kind === "pointer");
    call.result = isDirect ? to.variable : context.temporary(site, returns, name && `${name}(...)`).variable;
    context.written.add(call.result);
  }
  context.emit(call, site.key);
  if (entity?.returnsTwice) context.callsReturningTwice = true;
  if (entity?.noReturn) halt(context, site);
  return call.result === undefined ? opaque([], returns) : read(placeAt(call.result, call.span), returns);
}

function halt(context: FunctionContext, site: Site): void {
  context.emit({ op: "halt", span: context.spanOf(site), implicit: true }, site.key);
  context.markDeadEnd();
}

function lowerAssertion(context: FunctionContext, condition: SyntaxNode, site: Site): Value {
  const { flow } = context;
  const [holds, fails] = [flow.label(), flow.label()];
  lowerCondition(context, condition, holds, fails, { key: site.key, origin: "assert" });
  flow.here = fails;
  halt(context, site);
  flow.here = holds;
  return opaque([], VOID);
}

/** The name that an operand consists of, in parentheses or not. */
function plainName(context: FunctionContext, node: SyntaxNode): Name | undefined {
  if (node.type === "parenthesized_expression") return plainName(context, node.children[0]);
  if (node.children.length > 0) return undefined;
  const { list, body } = context;
  let first = body.first(node);
  let last = body.last(node);
  for (; first < last && list.text(first) === "(" && list.text(last) === ")"; last--) first++;
  return first === last ? list.identifier(first) : undefined;
}

function calleeOf(context: FunctionContext, head: SyntaxNode): Target {
  let name = plainName(context, head);
  if (!name || context.scope.lookup(name)?.kind === "variable") {
    const { expression, type } = lowerValue(context, head);
    if (expression.kind !== "function")
      return { callee: { kind: "pointer", value: expression }, type: calledType(type) };
    name = context.file.source.names.get(expression.name);
  }
  const callee: Callee = { kind: "named", name: name.text };
  const entity = context.scope.lookup(name);
  if (entity?.kind === "function") return { callee, type: calledType(entity.type), entity };
  return { callee, type: undefined, isUnknown: !context.file.source.names.isModelled(name) };
}

function lowerArguments(
  context: FunctionContext,
  nodes: readonly SyntaxNode[],
  { callee, type, isUnknown }: Target,
): Expression[] {
  const { body } = context;
  const parameters = type?.signature().parameters;
  const looksLikeMacro = (name: string): boolean =>
    isUpperCase(name) || nodes.some(isOdd) || nodes.some((node) => isUnsetLocal(context, node));
  const isMacro = isUnknown === true && callee.kind === "named" && looksLikeMacro(callee.name);
  const isRelease = callee.kind === "named" && /free$/i.test(callee.name) && !isMacro;
  const touched: Expression[] = [];
  const lowered = nodes.map((node, index): Expression => {
    const wanted = parameters?.[index]?.type ?? UNKNOWN;
    // What is freed is no array, whatever its type is.
    if (isRelease && !isOdd(node)) return storedAs(used(lowerOperand(context, node, "value")), wanted);
    if (!isOdd(node)) return lowerArgument(context, node, wanted, isMacro);
    touched.push(...mentionedVariables(context, body.first(node), body.last(node), true));
    return opaque().expression;
  });
  return touched.length > 0 ? [...lowered, ...touched] : lowered;
}

/** A local that no line so far has set is there to be set, as by the macro `getyx(window, y, x)`. */
function isUnsetLocal(context: FunctionContext, node: SyntaxNode): boolean {
  const name = plainName(context, node);
  const entity = name && context.scope.lookup(name);
  if (!name || entity?.kind !== "variable" || entity.key !== undefined || !isInteger(entity.type)) return false;
  const variable = context.variableOf(name, entity);
  return context.variables[variable].kind === "local" && !context.written.has(variable);
}

/** The skeleton shows an argument that is no expression as `true`. */
function isOdd(node: SyntaxNode): boolean {
  return node.type === "true";
}

export function lowerArgument(context: FunctionContext, node: SyntaxNode, type: CType, ofMacro: boolean): Expression {
  const operand = lowerOperand(context, node, "value");
  if (operand.expression.kind !== "read") return storedAs(operand, type);
  const { place } = operand.expression;
  const { kind } = context.variables[place.variable];
  const mayBeAssigned =
    ofMacro && kind !== "temporary" && plainName(context, node) !== undefined && operand.constant === undefined;
  // An object of unknown type that nothing has set may be an array.
  const mayBeArray =
    operand.type.kind === "unknown" &&
    kind === "local" &&
    !place.steps.includes("*") &&
    !context.written.has(place.variable);
  if (!mayBeAssigned && !mayBeArray) return storedAs(used(operand), type);
  context.written.add(place.variable);
  return { kind: "address", place };
}

/** What follows a `const` format in a variadic call is only printed. */
function readOnlyPositions(type: FunctionType, actual: Call["arguments"]): number[] {
  if (!actual.some(({ kind }) => kind === "read")) return [];
  const { parameters, variadic } = type.signature();
  const isReadOnly = (at: number): boolean | undefined =>
    at < parameters.length ? parameters[at].readOnly : variadic && parameters.at(-1)?.readOnly;
  return actual.flatMap(({ kind }, at) => (kind === "read" && isReadOnly(at) ? at : []));
}

function nonNullPositions({ nonNull }: FunctionEntity, type: FunctionType, count: number): number[] {
  if (nonNull !== "all") return [...new Set(nonNull)].filter((position) => position >= 0 && position < count);
  return type
    .signature()
    .parameters.flatMap((parameter, at) => (parameter.type.kind === "pointer" && at < count ? at : []));
}
