import type { Expression, Place } from "../../../src/ir/ir.js";
import { type SyntaxNode, withoutParentheses } from "../../syntax-tree.js";
import { commonType } from "../declarations/arithmetic.js";
import { DeclarationReader } from "../declarations/declaration-reader.js";
import {
  BOOLEAN,
  type CType,
  INT,
  isInteger,
  pointerTo,
  SIZE,
  UNKNOWN,
  VOID,
  valueTypeOf,
} from "../declarations/types.js";
import { lowerCall } from "./calls.js";
import { branchOn, lowerCondition } from "./conditions.js";
import type { FunctionContext, Site } from "./function-context.js";
import { initialize } from "./initializers.js";
import { lowerOperandTokens } from "./operands.js";
import { binary, cast, unary } from "./operators.js";
import { address, dereference, member, placeOf } from "./places.js";
import { lowerBlock } from "./statements.js";
import { constantValue, nonZero, opaque, read, readsAnything, storedAs, used, type Value } from "./values.js";

/** Where an expression's value goes: nowhere, to whoever asked, or straight into a variable if it is a call's. */
export type ResultUse = "dropped" | "value" | { variable: number; type: CType };

/** A chain of operators longer than this becomes opaque, so that no expression is deep. */
const LONGEST_CHAIN = 48;
const NOTHING = opaque([], VOID);
const ONE = constantValue(1n, INT);

export function lowerValue(context: FunctionContext, node: SyntaxNode): Value {
  return used(lowerOperand(context, node, "value"));
}

/** Lowers an expression for its effects. What it reads besides is still read. */
export function lowerEffect(context: FunctionContext, node: SyntaxNode): void {
  const { expression } = lowerOperand(context, node, "dropped");
  if (!readsAnything(expression)) return;
  const site = context.site(node);
  context.emit({ op: "evaluate", value: expression, span: context.spanOf(site), next: context.flow.label() }, site.key);
}

/** Like `lowerValue`, but an array or a `const` variable is still an object. */
export function lowerOperand(context: FunctionContext, node: SyntaxNode, to: ResultUse): Value {
  const { body } = context;
  if (node.children.length === 0 && node.type !== "initializer_list") {
    return lowerOperandTokens(context, body.first(node), body.last(node));
  }
  context.descend(node);
  const value = lowerCompound(context, node, to);
  context.ascend();
  return value;
}

function lowerCompound(context: FunctionContext, node: SyntaxNode, to: ResultUse): Value {
  const { children } = node;
  switch (node.type) {
    case "parenthesized_expression":
      return lowerOperand(context, children[0], to);
    case "compound_statement":
      return statementExpression(context, node, to);
    case "comma_expression":
      return lowerOperand(context, lowerLeadingEffects(context, node), to);
    case "call_expression":
      return lowerCall(context, node, to);
    case "assignment_expression":
      return assignment(context, node, to);
    case "update_expression":
      return update(context, node, to);
    case "conditional_expression":
      return conditional(context, node, to);
    case "binary_expression":
      return isLogical(node) ? logical(context, node, to) : operatorChain(context, node);
    case "unary_expression":
      return prefixed(context, node, to);
    case "pointer_expression":
      if (children[0].type === "&") return addressOfOperand(context, node);
      return dereference(context, pointerFrom(context, children[1]), undefined, context.site(node));
    case "field_expression": {
      const site = context.site(node, children[1]);
      const base = lowerOperand(context, children[0], "value");
      const record = context.textOf(children[1]) === "." ? base : dereference(context, base, undefined, site);
      return member(context, record, context.body.first(children[2]), site);
    }
    case "subscript_expression": {
      const left = lowerValue(context, children[0]);
      const right = lowerValue(context, children[2]);
      const [base, index] = isInteger(left.type) && right.type.kind === "pointer" ? [right, left] : [left, right];
      return dereference(context, base, index.expression, context.site(node, children[1]));
    }
    case "compound_literal_expression": {
      const type = typeAt(context, node);
      const site = context.site(node);
      const place = context.temporary(site, type);
      initialize(context, place, type, children[1], site);
      return read(place, type);
    }
    default:
      throw context.list.fault(context.body.first(node));
  }
}

export function isLogical(node: SyntaxNode): boolean {
  const operator = node.type === "binary_expression" ? node.children[1].type : "";
  return operator === "&&" || operator === "||";
}

/** The type in the parentheses with which a cast or a compound literal starts. */
export function typeAt({ list, scope, body }: FunctionContext, node: SyntaxNode): CType {
  return new DeclarationReader(list, scope, body.first(node) + 1).typeName();
}

/** Lowers all but the last operand of a comma expression, and returns that. */
export function lowerLeadingEffects(context: FunctionContext, node: SyntaxNode): SyntaxNode {
  let rest = node;
  for (; rest.type === "comma_expression"; rest = rest.children[1]) lowerEffect(context, rest.children[0]);
  return rest;
}

function prefixed(context: FunctionContext, node: SyntaxNode, to: ResultUse): Value {
  const operator = context.textOf(node);
  const operand = node.children[1];
  if (operator !== "(") return unary(operator, lowerValue(context, operand));
  const type = typeAt(context, node);
  if (type.kind !== "void")
    return cast(used(lowerOperand(context, operand, type.kind === "boolean" ? "value" : to)), type);
  lowerEffect(context, operand);
  return NOTHING;
}

function addressOfOperand(context: FunctionContext, node: SyntaxNode): Value {
  if (isOffsetIdiom(context, node)) return opaque([], SIZE);
  const operand = lowerOperand(context, node.children[1], "value");
  // Only a macro that is not expanded here can look like a call or a number and yet have an address.
  if (withoutParentheses(node.children[1]).type === "call_expression" || operand.expression.kind === "integer")
    return nonZero(pointerTo(operand.type), [operand.expression]);
  return address(context, operand, context.site(node));
}

/** Whoever writes `*(T *) 0` means it: the hardware has something at that address, or only the type counts. */
function pointerFrom(context: FunctionContext, node: SyntaxNode): Value {
  const value = lowerValue(context, node);
  const inner = withoutParentheses(node);
  const isMeant = value.constant === 0n && isCast(context, inner) && context.textOf(inner.children[1]) === "0";
  return isMeant ? nonZero(value.type) : value;
}

function isCast(context: FunctionContext, node: SyntaxNode): boolean {
  return node.type === "unary_expression" && context.textOf(node) === "(";
}

/** `&((T *) 0)->member` computes an offset, and goes through no pointer. */
function isOffsetIdiom(context: FunctionContext, node: SyntaxNode): boolean {
  let base = node.children[1];
  let selects = false;
  while (
    base.type === "parenthesized_expression" ||
    base.type === "field_expression" ||
    base.type === "subscript_expression"
  ) {
    selects ||= base.type !== "parenthesized_expression";
    base = base.children[0];
  }
  if (!selects || !isCast(context, base)) return false;
  const { tokens } = context.list;
  const operand = tokens.slice(context.body.first(base.children[1]), context.body.last(base) + 1);
  return operand.every(({ text }) => text === "0" || text === "nullptr" || text === "(" || text === ")");
}

/** `a + b + c` nests to the left as deep as it is long, so it is walked without recursion. */
function operatorChain(context: FunctionContext, node: SyntaxNode): Value {
  const chain: SyntaxNode[] = [];
  let leftmost = node;
  for (; leftmost.type === "binary_expression" && !isLogical(leftmost); leftmost = leftmost.children[0])
    chain.push(leftmost);
  let value = lowerValue(context, leftmost);
  let length = 0;
  let operands: Expression[] | undefined;
  for (const link of chain.reverse()) {
    const right = lowerValue(context, link.children[2]);
    if (operands) operands.push(right.expression);
    else value = binary(context, link.children[1].type, value, right, context.site(link, link.children[1]));
    if (value.constant === undefined && ++length === LONGEST_CHAIN) operands = [value.expression];
  }
  return operands ? opaque(operands) : value;
}

function assignment(context: FunctionContext, node: SyntaxNode, to: ResultUse): Value {
  const [left, operator, right] = node.children;
  const site = context.site(node, operator);
  const target = lowerOperand(context, left, "value");
  const place = placeOf(context, target, context.site(left));
  let value: Value;
  if (operator.type === "=") value = store(context, place, target.type, right, site, false);
  else {
    value = binary(context, operator.type.slice(0, -1), read(place, target.type), lowerValue(context, right), site);
    context.assign(place, storedAs(value, target.type), site);
  }
  if (to === "dropped") return NOTHING;
  // An element that is read back might not be known for the same one.
  const isElement = place.steps.some((step) => typeof step !== "string");
  const isVariable = value.expression.kind === "read" && value.expression.place.steps.length === 0;
  return value.constant !== undefined || (isElement && isVariable)
    ? cast(value, target.type)
    : read(place, target.type);
}

/** Stores an expression's value in a place, and returns the value. */
export function store(
  context: FunctionContext,
  place: Place,
  type: CType,
  node: SyntaxNode,
  site: Site,
  initializer: boolean,
): Value {
  const { variable, steps } = place;
  const isPlainLocal = steps.length === 0 && context.variables[variable].kind !== "global";
  const { length } = context.flow;
  const value = used(lowerOperand(context, node, isPlainLocal ? { variable, type } : "value"));
  const { expression } = value;
  const isSelf =
    isPlainLocal &&
    expression.kind === "read" &&
    expression.place.variable === variable &&
    expression.place.steps.length === 0;
  // Either a call has put its result there, or `int x = x` is there to quieten a compiler.
  if (isSelf && context.flow.length > length) return value;
  context.assign(place, isSelf && initializer ? opaque().expression : storedAs(value, type), site, initializer);
  return value;
}

function update(context: FunctionContext, node: SyntaxNode, to: ResultUse): Value {
  const isPrefix = !node.children[0].named;
  const operator = node.children[isPrefix ? 0 : 1];
  const site = context.site(node, operator);
  const operand = lowerOperand(context, node.children[isPrefix ? 1 : 0], "value");
  const place = placeOf(context, operand, site);
  const current = read(place, operand.type);
  const result = to === "dropped" ? NOTHING : isPrefix ? current : context.saved(current, site);
  context.assign(place, binary(context, operator.type[0], current, ONE, site).expression, site);
  return result;
}

function logical(context: FunctionContext, node: SyntaxNode, to: ResultUse): Value {
  const { flow } = context;
  const [yes, no, done] = [flow.label(), flow.label(), flow.label()];
  const constant = lowerCondition(context, node, yes, no, {});
  const site = context.site(node, node.children[1]);
  const place = to === "dropped" || constant !== undefined ? undefined : context.temporary(site, BOOLEAN);
  for (const label of [yes, no]) {
    flow.here = label;
    if (place) context.assign(place, { kind: "integer", value: label === yes ? 1 : 0 }, site);
    flow.jump(done);
  }
  flow.here = done;
  if (constant !== undefined) return constantValue(constant ? 1n : 0n, INT);
  return place ? read(place, BOOLEAN) : NOTHING;
}

function conditional(context: FunctionContext, node: SyntaxNode, to: ResultUse): Value {
  const { flow } = context;
  const [test, question] = node.children;
  const arms = [node.children.length === 5 ? node.children[2] : undefined, node.children[node.children.length - 1]];
  const site = context.site(node, question);
  const labels = [flow.label(), flow.label()];
  const options = { key: site.key };
  const tested = arms[0] ? undefined : lowerValue(context, test);
  const constant = tested
    ? branchOn(context, tested, context.site(test), labels[0], labels[1], options)
    : lowerCondition(context, test, labels[0], labels[1], options);
  const lowerArm = (index: number, use: ResultUse): Value => {
    flow.here = labels[index];
    const arm = arms[index];
    if (!arm) return use === "dropped" || !tested ? NOTHING : tested;
    if (use !== "dropped") return used(lowerOperand(context, arm, use));
    lowerEffect(context, arm);
    return NOTHING;
  };
  // Macros choose among whole expressions by constants, and the others are never run.
  if (constant !== undefined && context.list.tokens[site.key].macro) return lowerArm(constant ? 0 : 1, to);

  const place = to === "dropped" ? undefined : context.temporary(site, UNKNOWN);
  const ends = arms.map((_, index) => {
    const value = lowerArm(index, place ? { variable: place.variable, type: UNKNOWN } : "dropped");
    return { value, label: flow.here };
  });
  const type = commonType(ends[0].value.type, ends[1].value.type);
  const known = constant === undefined ? undefined : ends[constant ? 0 : 1].value;
  const done = flow.label();
  for (const [index, { value, label }] of ends.entries()) {
    flow.here = label;
    const { expression } = value;
    const isStored = expression.kind === "read" && expression.place.variable === place?.variable;
    if (place && !isStored && known?.constant === undefined) {
      context.assign(place, storedAs(value, type), context.site(arms[index] ?? test));
    }
    flow.jump(done);
  }
  flow.here = done;
  if (!place) return NOTHING;
  context.variables[place.variable].type = valueTypeOf(type);
  return known?.constant === undefined ? read(place, type) : cast(known, type);
}

function statementExpression(context: FunctionContext, node: SyntaxNode, to: ResultUse): Value {
  if (to === "dropped") {
    lowerBlock(context, node);
    return NOTHING;
  }
  const { live } = context.jumps;
  let result = NOTHING;
  lowerBlock(context, node, (last) => {
    result = lowerValue(context, last);
    // The block's variables end before the value is used.
    if (context.jumps.live !== live && readsAnything(result.expression))
      result = context.saved(result, context.site(node));
  });
  return result;
}
