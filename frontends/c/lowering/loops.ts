import type { Expression, Instruction } from "../../../src/ir/ir.js";
import type { SyntaxNode } from "../../syntax-tree.js";
import { UNKNOWN } from "../declarations/types.js";
import { lowerArgument } from "./calls.js";
import { lowerCondition } from "./conditions.js";
import { lowerEffect } from "./expressions.js";
import type { FunctionContext } from "./function-context.js";
import type { Destination } from "./jumps.js";
import { lowerDeclaration } from "./local-declarations.js";
import { inScope, lowerStatement } from "./statements.js";
import { nonZero, opaque } from "./values.js";

function lowerLoopBody(context: FunctionContext, body: SyntaxNode, exit: Destination, again: Destination): void {
  const { jumps } = context;
  const { breakTo, continueTo } = jumps;
  jumps.breakTo = exit;
  jumps.continueTo = again;
  lowerStatement(context, body);
  jumps.breakTo = breakTo;
  jumps.continueTo = continueTo;
}

/** Goes on in the body. */
function lowerLoopTest(context: FunctionContext, test: SyntaxNode, keyword: SyntaxNode, exit: Destination): void {
  const inside = context.flow.label();
  lowerCondition(context, test, inside, exit.label, { key: context.body.first(keyword), loopExit: exit.label });
  context.flow.here = inside;
}

export function lowerWhileLoop(context: FunctionContext, node: SyntaxNode): void {
  const { flow, jumps } = context;
  const [, test, body] = node.children;
  const [head, exit] = [jumps.destination(), jumps.destination()];
  flow.continueAt(head.label);
  if (context.textOf(node) === "while") lowerLoopTest(context, test, node, exit);
  else lowerMacroLoopHead(context, test.children[0], exit);
  lowerLoopBody(context, body, exit, head);
  flow.jump(head.label);
  flow.here = exit.label;
}

export function lowerDoLoop(context: FunctionContext, node: SyntaxNode): void {
  const { flow, jumps } = context;
  const [, body, keyword, test] = node.children;
  const [start, again, exit] = [flow.label(), jumps.destination(), jumps.destination()];
  flow.continueAt(start);
  lowerLoopBody(context, body, exit, again);
  flow.continueAt(again.label);
  lowerLoopTest(context, test, keyword, exit);
  flow.jump(start);
  flow.here = exit.label;
}

export function lowerForLoop(context: FunctionContext, node: SyntaxNode): void {
  const { flow, jumps } = context;
  const [initializer, test, update] = [node.child("initializer"), node.child("condition"), node.child("update")];
  inScope(context, node, () => {
    if (initializer?.type === "declaration") lowerDeclaration(context, initializer);
    else if (initializer) lowerEffect(context, initializer);
    const [head, again, exit] = [flow.label(), jumps.destination(), jumps.destination()];
    flow.continueAt(head);
    if (test) lowerLoopTest(context, test, node, exit);
    lowerLoopBody(context, node.children[node.children.length - 1], exit, again);
    flow.continueAt(again.label);
    if (update) lowerEffect(context, update);
    flow.jump(head);
    flow.here = exit.label;
  });
}

/**
 * An unknown macro before a statement is taken for a loop. Each round it is a call that may keep or set the variables
 * that it is given, and in the body those that are no numbers are not null.
 */
function lowerMacroLoopHead(context: FunctionContext, call: SyntaxNode, exit: Destination): void {
  const { flow, variables } = context;
  const site = context.site(call);
  const span = context.spanOf(site);
  const macro = context.textOf(call);
  const emit = (instruction: Instruction): void => context.emit({ ...instruction, macro }, site.key);
  const nodes = call.type === "call_expression" ? call.children[1].children.filter(({ type }) => type !== "true") : [];
  const actual: Expression[] = nodes.map((node) => lowerArgument(context, node, UNKNOWN, true));
  emit({ op: "call", callee: { kind: "named", name: macro }, arguments: actual, span, next: flow.label() });
  emit({
    op: "branch",
    condition: opaque().expression,
    origin: "loop",
    span,
    next: flow.label(),
    otherwise: exit.label,
  });
  for (const [index, argument] of actual.entries()) {
    if (argument.kind !== "address" || nodes[index].children.length > 0 || argument.place.steps.length > 0) continue;
    const { kind, type } = variables[argument.place.variable];
    if (kind === "global" || type === "array" || type === "struct") continue;
    const { expression } = type === "pointer" || type === "unknown" ? nonZero(UNKNOWN) : opaque();
    emit({ op: "assign", target: argument.place, value: expression, implicit: true, span, next: flow.label() });
  }
}
