import type { Branch } from "../../../src/ir/ir.js";
import type { Label } from "../../flow-builder.js";
import type { SyntaxNode } from "../../syntax-tree.js";
import { isInteger } from "../declarations/types.js";
import { isLogical, lowerLeadingEffects, lowerValue, typeAt } from "./expressions.js";
import type { FunctionContext, Site } from "./function-context.js";
import { lowerBlock } from "./statements.js";
import type { Value } from "./values.js";

export interface TestOptions {
  /** The token that asks for the test, such as `if`. If it comes from a macro, so do the branches. */
  key?: number;
  origin?: "case" | "assert";
  /** For a loop's own test: where the loop ends. */
  loopExit?: Label;
}

/** Lowers a condition into branches that lead to `yes` or `no`. Returns its outcome, if that is constant. */
export function lowerCondition(
  context: FunctionContext,
  node: SyntaxNode,
  yes: Label,
  no: Label,
  options: TestOptions,
): boolean | undefined {
  context.descend(node);
  const constant = dissolve(context, node, yes, no, options);
  context.ascend();
  return constant;
}

function dissolve(
  context: FunctionContext,
  node: SyntaxNode,
  yes: Label,
  no: Label,
  options: TestOptions,
): boolean | undefined {
  const { children } = node;
  switch (node.type) {
    case "parenthesized_expression":
      return lowerCondition(context, children[0], yes, no, options);
    case "comma_expression":
      return lowerCondition(context, lowerLeadingEffects(context, node), yes, no, options);
    case "compound_statement":
      return statementCondition(context, node, yes, no, options);
    case "conditional_expression":
      if (children.length === 5) return choice(context, node, yes, no, options);
      break;
    case "binary_expression":
      if (isLogical(node)) return shortCircuit(context, node, yes, no, options);
      break;
    case "unary_expression": {
      const operator = context.textOf(node);
      const operand = children[1];
      if (operator === "!" && context.textOf(operand) === "!" && operand.type === "unary_expression") {
        return lowerCondition(context, operand.children[1], yes, no, options);
      }
      if (operator === "!") {
        const constant = lowerCondition(context, operand, no, yes, askedBy(context, node, options));
        return constant === undefined ? undefined : !constant;
      }
      const type = operator === "(" ? typeAt(context, node) : undefined;
      const keepsTruth = type && isInteger(type) && (type.kind === "boolean" || type.bits === 64);
      if (keepsTruth) return lowerCondition(context, operand, yes, no, options);
    }
  }
  const value = lowerValue(context, node);
  const isOperator = node.type === "binary_expression";
  const site = context.site(node, isOperator ? children[1] : node);
  return branchOn(context, value, site, yes, no, isOperator ? askedBy(context, children[1], options) : options);
}

/** Makes `operator` the token that asks for the test, unless a macro already does. */
function askedBy({ list, body }: FunctionContext, operator: SyntaxNode, options: TestOptions): TestOptions {
  const key = body.first(operator);
  const inMacro = options.key !== undefined && list.tokens[options.key].macro !== undefined;
  return inMacro || list.tokens[key].macro === undefined ? options : { ...options, key };
}

/** Branches on a value. Returns the outcome if it is constant, and then only jumps. */
export function branchOn(
  context: FunctionContext,
  value: Value,
  site: Site,
  yes: Label,
  no: Label,
  options: TestOptions,
): boolean | undefined {
  if (value.constant !== undefined) {
    context.flow.jump(value.constant ? yes : no);
    return value.constant !== 0n;
  }
  const asker = options.key !== undefined && context.list.tokens[options.key].macro ? options.key : site.key;
  const span = context.span(site.first, site.last, asker);
  const branch: Branch = { op: "branch", condition: value.expression, span, next: yes, otherwise: no };
  if (yes === options.loopExit) {
    branch.condition = { kind: "unary", operator: "!", operand: value.expression };
    branch.next = no;
    branch.otherwise = yes;
  }
  if (branch.otherwise === options.loopExit) branch.origin = "loop";
  else if (options.origin) branch.origin = options.origin;
  context.emit(branch, asker);
  return undefined;
}

/** `a && b && c` nests to the left as deep as it is long, so it is walked without recursion. */
function shortCircuit(
  context: FunctionContext,
  node: SyntaxNode,
  yes: Label,
  no: Label,
  options: TestOptions,
): boolean | undefined {
  const { flow } = context;
  const operator = node.children[1].type;
  const operands: SyntaxNode[] = [];
  let leftmost = node;
  for (; isLogical(leftmost) && leftmost.children[1].type === operator; leftmost = leftmost.children[0]) {
    operands.push(leftmost.children[2]);
  }
  operands.push(leftmost);
  const decisive = operator === "||";
  const asked = askedBy(context, node.children[1], options);
  let result: boolean | undefined = !decisive;
  for (let index = operands.length - 1; index >= 0; index--) {
    const onward = index === 0 ? (decisive ? no : yes) : flow.label();
    const constant = lowerCondition(context, operands[index], decisive ? yes : onward, decisive ? onward : no, asked);
    if (result !== decisive && constant !== !decisive) result = constant;
    if (index > 0) flow.here = onward;
  }
  return result;
}

function choice(
  context: FunctionContext,
  node: SyntaxNode,
  yes: Label,
  no: Label,
  options: TestOptions,
): boolean | undefined {
  const { flow } = context;
  const [test, question, first, , second] = node.children;
  const labels = [flow.label(), flow.label()];
  // In `more ? (item = next, 1) : (item = NULL, 0)`, it is `more` that ends the loop.
  const endsLoop = options.loopExit === no && endsInZero(context, second);
  const asked = askedBy(context, question, endsLoop ? { ...options, loopExit: labels[1] } : options);
  const constant = lowerCondition(context, test, labels[0], labels[1], asked);
  const fromMacro = context.list.tokens[context.body.first(question)].macro !== undefined;
  let result: boolean | undefined;
  for (const [index, arm] of [first, second].entries()) {
    const isChosen = constant === (index === 0);
    if (constant !== undefined && fromMacro && !isChosen) continue;
    flow.here = labels[index];
    const outcome = lowerCondition(context, arm, yes, no, options);
    if (isChosen) result = outcome;
  }
  return result;
}

function endsInZero(context: FunctionContext, expression: SyntaxNode): boolean {
  let last = expression;
  while (last.type === "parenthesized_expression" || last.type === "comma_expression")
    last = last.children.at(-1) as SyntaxNode;
  return last.children.length === 0 && /^(0|false)$/.test(context.textOf(last));
}

function statementCondition(
  context: FunctionContext,
  node: SyntaxNode,
  yes: Label,
  no: Label,
  options: TestOptions,
): undefined {
  const { flow, jumps } = context;
  const { live } = jumps;
  const close = context.body.last(node);
  const site = { first: close, last: close, key: close };
  lowerBlock(context, node, (last) => {
    const [taken, other] = jumps.live === live ? [yes, no] : [flow.label(), flow.label()];
    lowerCondition(context, last, taken, other, {
      ...options,
      loopExit: options.loopExit === no ? other : options.loopExit === yes ? taken : undefined,
    });
    if (taken !== yes) {
      for (const [from, to] of [
        [taken, yes],
        [other, no],
      ]) {
        flow.here = from;
        jumps.leave(live, site);
        flow.jump(to);
      }
    }
    context.markDeadEnd();
  });
  // A block that does not end in an expression has no value to go by.
  if (!context.isAtDeadEnd) {
    const condition = { kind: "opaque" as const, operands: [] };
    context.emit({ op: "branch", condition, span: context.spanOf(site), next: yes, otherwise: no }, close);
  }
}
