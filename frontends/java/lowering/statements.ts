import type { SyntaxNode } from "../../syntax-tree.js";
import { NONE } from "../outline/syntax-reader.js";
import { UNKNOWN, VOID } from "../types/type.js";
import { declareLocal } from "./assignments.js";
import type { Body } from "./body.js";
import { isClassDeclaration, lowerLocalClass } from "./classes.js";
import { lowerCondition } from "./conditions.js";
import { convert, evaluate } from "./conversions.js";
import { isConstructorCall, lowerConstructorCall } from "./creation.js";
import { inBlock, keepAcrossCleanups, leave } from "./exits.js";
import { lowerExpression } from "./expressions.js";
import { lowerSynchronized, lowerThrow, lowerTry } from "./guarded.js";
import { isLoop, lowerLoop } from "./loops.js";
import { lowerSwitchStatement, lowerYield } from "./switches.js";
import { type Range, Refusal, required } from "./syntax.js";
import type { Local } from "./value.js";

export function lowerBlock(body: Body, block: SyntaxNode): void {
  inBlock(body, block, () => lowerStatements(body, block.children, block.end));
}

/** Their declarations can be named up to the offset `scopeEnd`. */
export function lowerStatements(body: Body, statements: readonly SyntaxNode[], scopeEnd: number): void {
  for (const statement of statements) {
    if (statement.type !== "local_variable_declaration") lowerStatement(body, statement);
    else
      for (const child of statement.children)
        if (child.field === "declarator") declareLocal(body, statement, child, scopeEnd);
  }
}

/** The syntax tree has no node for the empty statement. */
export function lowerStatement(body: Body, node: SyntaxNode | undefined): void {
  if (!node) return;
  body.source.descend();
  switch (node.type) {
    case "expression_statement":
      lowerExpressionStatement(body, node);
      break;
    case "if_statement":
      lowerIf(body, node);
      break;
    case "block":
      lowerBlock(body, node);
      break;
    case "return_statement":
      lowerReturnOf(body, node.children[1], node);
      break;
    case "throw_statement":
      lowerThrow(body, node);
      break;
    case "break_statement":
    case "continue_statement":
      lowerJump(body, node);
      break;
    case "try_statement":
    case "try_with_resources_statement":
      lowerTry(body, node);
      break;
    case "explicit_constructor_invocation":
      lowerConstructorCall(body, node);
      break;
    case "switch_expression":
      lowerSwitchStatement(body, node);
      break;
    case "yield_statement":
      lowerYield(body, node.children[1], node);
      break;
    case "synchronized_statement":
      lowerSynchronized(body, node);
      break;
    case "assert_statement":
      lowerAssert(body, node);
      break;
    case "labeled_statement":
      lowerLabeled(body, node);
      break;
    default:
      if (isLoop(node)) lowerLoop(body, node, NONE);
      else if (isClassDeclaration(node)) lowerLocalClass(body, required(node, "body"));
      else throw new Refusal(`unsupported statement (${node.type})`);
  }
  body.source.nesting--;
}

/** Lowers an expression for its effects. */
export function lowerDiscarded(body: Body, node: SyntaxNode): void {
  lowerExpression(body, node, UNKNOWN, "discard");
}

function lowerExpressionStatement(body: Body, node: SyntaxNode): void {
  const [expression] = node.children;
  if (isConstructorCall(body.source, node)) lowerConstructorCall(body, expression);
  else if (expression.type === "switch_expression") lowerSwitchStatement(body, expression);
  else lowerDiscarded(body, expression);
}

function lowerIf(body: Body, first: SyntaxNode): void {
  const { flow } = body;
  const after = flow.label();
  // Pattern variables stay in scope if every path to `after` has set them.
  const passed: Local[] = [];
  const lasting = body.withNames(NONE, () => {
    let survivors: readonly Local[] | undefined;
    let node: SyntaxNode | undefined = first;
    for (; node?.type === "if_statement"; node = node.child("alternative")) {
      const [ifTrue, ifFalse] = [flow.label(), flow.label()];
      const { whenTrue, whenFalse } = lowerCondition(body, required(node, "condition"), ifTrue, ifFalse);
      const consequence = node.child("consequence");
      flow.here = ifTrue;
      body.withNames(whenTrue, () => lowerStatement(body, consequence));
      if (flow.isReached()) survivors = survivors ? NONE : whenTrue;
      flow.jump(after);
      flow.here = ifFalse;
      for (const local of whenFalse) body.bind(local);
      if (!survivors) passed.push(...whenFalse);
    }
    lowerStatement(body, node);
    return flow.isReached() ? NONE : (survivors ?? NONE);
  });
  flow.continueAt(after);
  for (const local of [...passed, ...lasting]) body.bind(local);
}

/** Returns `operand`, or nothing, from the text at `range`. */
export function lowerReturnOf(body: Body, operand: SyntaxNode | undefined, range: Range): void {
  const { returns } = body.heading;
  const span = body.span(range);
  const given = operand && lowerExpression(body, operand, returns);
  if (!operand || !given || given.type === VOID) {
    leave(body, 0, undefined, () => body.emit({ op: "return", span }));
    return;
  }
  if (given.type.kind !== "null")
    body.returned = body.returned ? body.types.hierarchy.commonType(body.returned, given.type) : given.type;
  const converted = returns === UNKNOWN ? given : convert(body, given, returns, operand);
  const value = keepAcrossCleanups(body, converted, operand, 0).expression;
  leave(body, 0, undefined, () => body.emit({ op: "return", span, value }));
}

function lowerJump(body: Body, node: SyntaxNode): void {
  const keyword = node.type === "break_statement" ? "break" : "continue";
  const label = node.children[1] && body.source.textOf(node.children[1]);
  const depth = body.frames.findLastIndex((frame) => {
    if (frame.kind !== "target") return false;
    if (label) return frame.labels.includes(label);
    return keyword === "break" ? frame.takesPlainBreak : frame.continueTo !== undefined;
  });
  const frame = body.frames[depth];
  const target = frame?.kind === "target" ? (keyword === "break" ? frame.breakTo : frame.continueTo) : undefined;
  if (target === undefined) throw new Refusal(`'${keyword}' has nowhere to go`);
  body.emit({ op: "jump", span: body.span(node), keyword, next: body.flow.label() });
  leave(body, depth + 1, node, () => body.flow.jump(target));
}

function lowerLabeled(body: Body, node: SyntaxNode): void {
  const labels: string[] = [];
  let statement: SyntaxNode | undefined = node;
  for (; statement?.type === "labeled_statement"; statement = statement.children[2]) {
    labels.push(body.source.textOf(statement.children[0]));
  }
  if (statement && isLoop(statement)) {
    lowerLoop(body, statement, labels);
    return;
  }
  const breakTo = body.flow.label();
  body.frames.push({ kind: "target", labels, takesPlainBreak: false, breakTo });
  lowerStatement(body, statement);
  body.frames.pop();
  body.flow.continueAt(breakTo);
}

function lowerAssert(body: Body, node: SyntaxNode): void {
  const { flow } = body;
  const [, condition, , message] = node.children;
  const [holds, fails] = [flow.label(), flow.label()];
  lowerCondition(body, condition, holds, fails, "assert");
  flow.here = fails;
  const value = message && lowerExpression(body, message);
  if (value && value.expression.kind !== "string") evaluate(body, value.expression, message);
  body.emit({ op: "halt", span: body.span(node) });
  flow.here = holds;
}
