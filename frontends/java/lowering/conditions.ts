import type { Branch, Expression } from "../../../src/ir/ir.js";
import type { Label } from "../../flow-builder.js";
import { type SyntaxNode, withoutParentheses } from "../../syntax-tree.js";
import { NONE } from "../outline/syntax-reader.js";
import type { Body } from "./body.js";
import { lowerExpression, lowerPrimitive } from "./expressions.js";
import { isShortCircuit } from "./operators.js";
import { hasPattern, matchPattern } from "./patterns.js";
import { binaryOperator, required } from "./syntax.js";
import type { Local } from "./value.js";

type Origin = Branch["origin"];

/** The pattern variables that a condition brings into scope on each side. */
export interface Matches {
  whenTrue: readonly Local[];
  whenFalse: readonly Local[];
}

export const NO_MATCHES: Matches = { whenTrue: NONE, whenFalse: NONE };

function negatedOperand(node: SyntaxNode): SyntaxNode | undefined {
  return node.type === "unary_expression" && node.children[0].type === "!"
    ? withoutParentheses(node.children[1])
    : undefined;
}

function isCompound(node: SyntaxNode): boolean {
  return isShortCircuit(binaryOperator(node)) || node.type === "ternary_expression" || hasPattern(node);
}

/** Leads to `ifTrue` or `ifFalse`, and goes on at a point that nothing reaches. */
export function lowerCondition(
  body: Body,
  written: SyntaxNode,
  ifTrue: Label,
  ifFalse: Label,
  origin?: Origin,
): Matches {
  const node = withoutParentheses(written);
  const negated = negatedOperand(node);
  let matches = NO_MATCHES;
  body.source.descend();
  // A loop's test has its `next` in the body, so there a plain negation stays in the condition.
  if (negated && (origin !== "loop" || isCompound(negated))) {
    const { whenTrue, whenFalse } = lowerCondition(
      body,
      negated,
      ifFalse,
      ifTrue,
      origin === "loop" ? undefined : origin,
    );
    matches = { whenTrue: whenFalse, whenFalse: whenTrue };
  } else if (isShortCircuit(binaryOperator(node))) {
    matches = lowerShortCircuit(body, node, ifTrue, ifFalse, origin);
  } else if (node.type === "ternary_expression") {
    forkOn(body, required(node, "condition"), (field) =>
      lowerCondition(body, required(node, field), ifTrue, ifFalse, origin),
    );
  } else if (hasPattern(node)) {
    const left = required(node, "left");
    const whenTrue = matchPattern(body, lowerExpression(body, left), left, node, ifFalse, origin);
    matches = { whenTrue, whenFalse: NONE };
    body.flow.jump(ifTrue);
  } else {
    branchOn(body, lowerPrimitive(body, node).expression, node, ifTrue, ifFalse, origin);
  }
  body.source.nesting--;
  return matches;
}

function branchOn(body: Body, test: Expression, node: SyntaxNode, ifTrue: Label, ifFalse: Label, origin: Origin): void {
  if (test.kind === "integer") body.flow.jump(test.value === 0 ? ifFalse : ifTrue);
  else body.branch(test, body.span(node), ifTrue, ifFalse, origin);
}

/** Tests `condition`, and calls `lowerArm` on each side with the name of the grammar's field for that side. */
export function forkOn(body: Body, condition: SyntaxNode, lowerArm: (field: string) => void): void {
  const { flow } = body;
  const [ifTrue, ifFalse] = [flow.label(), flow.label()];
  const { whenTrue, whenFalse } = lowerCondition(body, condition, ifTrue, ifFalse);
  flow.here = ifTrue;
  body.withNames(whenTrue, () => lowerArm("consequence"));
  flow.here = ifFalse;
  body.withNames(whenFalse, () => lowerArm("alternative"));
}

function lowerShortCircuit(body: Body, node: SyntaxNode, ifTrue: Label, ifFalse: Label, origin: Origin): Matches {
  const operator = binaryOperator(node);
  const isAnd = operator === "&&";
  const operands: SyntaxNode[] = [];
  let leftmost = node;
  for (; binaryOperator(leftmost) === operator; leftmost = leftmost.children[0]) operands.push(leftmost.children[2]);
  const bound: Local[] = [];
  body.withNames(NONE, () => {
    for (let operand: SyntaxNode | undefined = leftmost; operand; operand = operands.pop()) {
      const onward = operands.length > 0 ? body.flow.label() : undefined;
      const matches = isAnd
        ? lowerCondition(body, operand, onward ?? ifTrue, ifFalse, origin).whenTrue
        : lowerCondition(body, operand, ifTrue, onward ?? ifFalse, origin).whenFalse;
      for (const local of matches) bound.push(body.bind(local));
      if (onward !== undefined) body.flow.here = onward;
    }
  });
  return isAnd ? { whenTrue: bound, whenFalse: NONE } : { whenTrue: NONE, whenFalse: bound };
}
