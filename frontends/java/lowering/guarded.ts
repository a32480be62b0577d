import type { ExceptionType, Expression } from "../../../src/ir/ir.js";
import { type SyntaxNode, withoutParentheses } from "../../syntax-tree.js";
import { EXCEPTION, isChecked, THROWABLE } from "../types/hierarchy.js";
import { declareLocal } from "./assignments.js";
import type { Body, MethodCallee } from "./body.js";
import { callImplicitly } from "./calls.js";
import { dereference, preserveBase } from "./conversions.js";
import { inBlock, withCleanup } from "./exits.js";
import { lowerExpression } from "./expressions.js";
import { CLOSE } from "./lookup.js";
import { classMonitor } from "./names.js";
import { lowerBlock } from "./statements.js";
import { childOfType, lastCharacter, type Range, Refusal, required } from "./syntax.js";
import { localValue, type Value } from "./value.js";

export function lowerThrow(body: Body, node: SyntaxNode): void {
  const operand = node.children[1];
  const value = lowerExpression(body, operand);
  if (operand.type !== "object_creation_expression") dereference(body, value, operand);
  const type = body.types.hierarchy.exceptionType(value.type);
  body.thrown.push(type);
  body.emit({ op: "throw", span: body.span(node), value: value.expression, type, handler: body.handler });
}

/** A checked exception may be caught only if the block can throw it. If nothing known does, the unknown calls may. */
function blameUnresolvedCalls(caught: ExceptionType, thrown: ExceptionType[], calls: MethodCallee[]): void {
  if (!isChecked(caught) || caught[0] === EXCEPTION || caught[0] === THROWABLE) return;
  if (thrown.some((type) => type.includes(caught[0]) || caught.includes(type[0]))) return;
  for (const callee of calls) {
    if (!callee.throws.some(([name]) => name === caught[0])) callee.throws = [...callee.throws, caught];
  }
}

function withCatches(body: Body, clauses: SyntaxNode[], guarded: () => void): void {
  const { flow, handler, types } = body;
  const [thrownBefore, callsBefore] = [body.thrown.length, body.unresolvedCalls.length];
  const after = flow.label();
  let pending = flow.label();
  body.handler = pending;
  body.source.descend();
  guarded();
  body.source.nesting--;
  body.handler = handler;
  flow.jump(after);
  const thrown = body.thrown.slice(thrownBefore);
  const calls = body.unresolvedCalls.slice(callsBefore);
  for (const clause of clauses) {
    const parameter = childOfType(clause, "catch_formal_parameter");
    const alternatives = parameter && childOfType(parameter, "catch_type")?.children.filter(({ named }) => named);
    if (!parameter || !alternatives) throw new Refusal("syntax error");
    const declared = alternatives.map((node) => body.typeAt(node));
    const caught = declared.map((type) => types.hierarchy.exceptionType(type));
    for (const type of caught) blameUnresolvedCalls(type, thrown, calls);
    const common = caught[0].find((name) => caught.every((type) => type.includes(name))) ?? THROWABLE;
    const type = declared.length === 1 ? declared[0] : body.source.classNamed(common);
    flow.here = pending;
    const otherwise = clause === clauses.at(-1) ? handler : flow.label();
    pending = otherwise;
    inBlock(body, clause, () => {
      const { variable } = body.bind(body.newLocal(body.source.textOf(required(parameter, "name")), type));
      body.emit(
        { op: "catch", span: body.span(parameter), types: caught, variable, next: flow.label(), otherwise },
        true,
      );
      lowerBlock(body, required(clause, "body"));
    });
    flow.jump(after);
  }
  flow.here = after;
}

function withResources(body: Body, resources: readonly SyntaxNode[], position: number, block: SyntaxNode): void {
  const resource = resources[position];
  if (!resource) {
    lowerBlock(body, block);
    return;
  }
  const end = lastCharacter(block);
  const initializer = resource.child("value");
  const value = initializer
    ? localValue(declareLocal(body, resource, resource, resource.end), body.span(end))
    : lowerExpression(body, resource.children[0]);
  const close = (): void => {
    const after = body.flow.label();
    const span = body.span(end);
    if (initializer?.type !== "object_creation_expression") {
      const isOpen: Expression = {
        kind: "binary",
        operator: "!=",
        left: value.expression,
        right: { kind: "null" },
        span,
      };
      body.require(isOpen, span, after, undefined, true);
    }
    callImplicitly(body, value, CLOSE, end);
    body.flow.continueAt(after);
  };
  withCleanup(body, end, undefined, () => withResources(body, resources, position + 1, block), close);
}

export function lowerTry(body: Body, node: SyntaxNode): void {
  const block = required(node, "body");
  const resources = node.child("resources")?.children;
  const clauses = node.children.filter(({ type }) => type === "catch_clause");
  const last = childOfType(node, "finally_clause")?.children[1];
  const lowerTried = (): void =>
    resources ? inBlock(body, block, () => withResources(body, resources, 0, block)) : lowerBlock(body, block);
  const lowerCaught = (): void => (clauses.length > 0 ? withCatches(body, clauses, lowerTried) : lowerTried());
  if (last) withCleanup(body, lastCharacter(last), last, lowerCaught, () => lowerBlock(body, last));
  else lowerCaught();
}

/** Enters the monitor at `start`, and leaves it on every way out of `guarded`, whose text is `block`. */
export function withMonitor(body: Body, monitor: Value, start: Range, block: Range, guarded: () => void): void {
  const call = (name: string, range: Range, implicit: boolean): void => {
    const callee: MethodCallee = {
      kind: "method",
      name,
      owners: ["synchronized"],
      argumentTypes: [],
      targets: [],
      throws: [],
    };
    const { handler, flow } = body;
    const receiver = monitor.expression;
    body.emit(
      { op: "call", span: body.span(range), callee, receiver, arguments: [], next: flow.label(), handler },
      implicit,
    );
  };
  const end = lastCharacter(block);
  call("enter", start, false);
  withCleanup(body, end, undefined, guarded, () => call("exit", end, true));
}

export function lowerSynchronized(body: Body, node: SyntaxNode): void {
  const parentheses = node.children[1];
  const operand = withoutParentheses(parentheses);
  const block = required(node, "body");
  const value =
    operand.type === "class_literal"
      ? classMonitor(body, body.typeAt(operand.children[0]), operand)
      : lowerExpression(body, operand);
  const monitor = preserveBase(body, value, operand, block);
  withMonitor(body, monitor, { start: node.start, end: parentheses.end }, block, () => lowerBlock(body, block));
}
