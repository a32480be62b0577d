import type { Label } from "../../flow-builder.js";
import type { SyntaxNode } from "../../syntax-tree.js";
import { SOME_OBJECT, type Type } from "../types/type.js";
import { declaredType, declareImplicitly } from "./assignments.js";
import type { Body } from "./body.js";
import { lowerCondition, type Matches, NO_MATCHES } from "./conditions.js";
import { dereference } from "./conversions.js";
import { inBlock } from "./exits.js";
import { lowerExpression } from "./expressions.js";
import { lowerDiscarded, lowerStatement, lowerStatements } from "./statements.js";
import { childrenIn, required } from "./syntax.js";
import { opaque } from "./value.js";

const LOOPS = new Set(["while_statement", "for_statement", "enhanced_for_statement", "do_statement"]);

export function isLoop(node: SyntaxNode): boolean {
  return LOOPS.has(node.type);
}

interface Loop {
  node: SyntaxNode;
  labels: readonly string[];
  head: Label;
  exit: Label;
}

/** Goes on where `continue` leads. */
function lowerLoopBody(body: Body, { labels, exit }: Loop, lower: () => void): void {
  const continueTo = body.flow.label();
  body.frames.push({ kind: "target", labels, takesPlainBreak: true, breakTo: exit, continueTo });
  lower();
  body.frames.pop();
  body.flow.continueAt(continueTo);
}

function lowerTestedFirst(body: Body, loop: Loop): Matches {
  const { flow } = body;
  const { node, head, exit } = loop;
  for (const init of childrenIn(node, "init")) {
    if (init.type === "local_variable_declaration") lowerStatements(body, [init], node.end);
    else lowerDiscarded(body, init);
  }
  flow.continueAt(head);
  const condition = node.child("condition");
  let matches = NO_MATCHES;
  if (condition) {
    const entered = flow.label();
    matches = lowerCondition(body, condition, entered, exit, "loop");
    flow.here = entered;
  }
  body.withNames(matches.whenTrue, () => {
    lowerLoopBody(body, loop, () => lowerStatement(body, node.child("body")));
    for (const update of childrenIn(node, "update")) lowerDiscarded(body, update);
  });
  flow.jump(head);
  return matches;
}

function lowerDo(body: Body, loop: Loop): Matches {
  body.flow.continueAt(loop.head);
  lowerLoopBody(body, loop, () => lowerStatement(body, loop.node.child("body")));
  return lowerCondition(body, required(loop.node, "condition"), loop.head, loop.exit, "loop");
}

function elementType(body: Body, iterable: Type): Type {
  if (iterable.kind === "array") return iterable.element;
  return body.types.hierarchy.asSupertype(iterable, "java.lang.Iterable")?.args[0] ?? SOME_OBJECT;
}

function lowerForEach(body: Body, loop: Loop): Matches {
  const { node, head, exit } = loop;
  const source = required(node, "value");
  const name = required(node, "name");
  const iterable = lowerExpression(body, source);
  dereference(body, iterable, source);
  body.flow.continueAt(head);
  body.require(opaque(), body.span({ start: name.start, end: source.end }), exit, "loop");
  const type = declaredType(body, node, node) ?? elementType(body, iterable.type);
  lowerLoopBody(body, loop, () =>
    inBlock(body, node, () => {
      body.bind(declareImplicitly(body, name, type, { expression: opaque(), type }));
      lowerStatement(body, node.child("body"));
    }),
  );
  body.flow.jump(head);
  return NO_MATCHES;
}

export function lowerLoop(body: Body, node: SyntaxNode, labels: readonly string[]): void {
  const { flow } = body;
  const loop = { node, labels, head: flow.label(), exit: flow.label() };
  const lower = (): Matches => {
    const kind =
      node.type === "do_statement" ? lowerDo : node.type === "enhanced_for_statement" ? lowerForEach : lowerTestedFirst;
    const matches = kind(body, loop);
    flow.here = loop.exit;
    return matches;
  };
  if (node.child("init")) inBlock(body, node, lower);
  else for (const local of lower().whenFalse) body.bind(local);
}
