import type { Label } from "../../flow-builder.js";
import type { SyntaxNode } from "../../syntax-tree.js";
import { branchOn } from "./conditions.js";
import { isLogical, lowerValue } from "./expressions.js";
import type { FunctionContext } from "./function-context.js";
import { binary } from "./operators.js";
import { lowerStatement } from "./statements.js";
import { readsAnything, type Value } from "./values.js";

/** The comparisons come first, in the order of the labels; then the body, in which the labels are placed. */
export function lowerSwitch(context: FunctionContext, node: SyntaxNode): void {
  const { flow, jumps } = context;
  const [, test, body] = node.children;
  const subject = lowerValue(context, test);
  const exit = jumps.destination();
  const { length } = flow;
  let fallback = exit.label;
  for (const label of caseLabels(body)) {
    const target = flow.label();
    jumps.cases.set(label, target);
    if (label.children[0].type === "default") fallback = target;
    else compareWithLabel(context, subject, label, target);
  }
  if (flow.length === length && readsAnything(subject.expression)) {
    const site = context.site(test);
    context.emit(
      { op: "evaluate", value: subject.expression, span: context.spanOf(site), next: flow.label() },
      site.key,
    );
  }
  flow.jump(fallback);
  const { breakTo } = jumps;
  jumps.breakTo = exit;
  lowerStatement(context, body);
  jumps.breakTo = breakTo;
  flow.continueAt(exit.label);
}

export function lowerCase(context: FunctionContext, node: SyntaxNode): void {
  const label = context.jumps.cases.get(node);
  if (label === undefined) throw context.list.fault(context.body.first(node), "a case label is outside any switch");
  context.flow.continueAt(label);
  for (const child of node.children.slice(node.children[0].type === "default" ? 2 : 3)) lowerStatement(context, child);
}

/** Goes on where the subject does not match. */
function compareWithLabel(context: FunctionContext, subject: Value, label: SyntaxNode, target: Label): void {
  const { flow, body } = context;
  const value = label.children[1];
  const site = { first: body.first(label), last: body.last(value), key: body.first(label) };
  const onward = flow.label();
  const test = (operator: string, bound: SyntaxNode, matched: Label): void => {
    const comparison = binary(context, operator, subject, lowerValue(context, bound), site);
    branchOn(context, comparison, site, matched, onward, { origin: "case" });
  };
  if (isLogical(value) && context.textOf(value.children[1]) === "...") {
    const aboveLowest = flow.label();
    test(">=", value.children[0], aboveLowest);
    flow.here = aboveLowest;
    test("<=", value.children[2], target);
  } else test("==", value, target);
  flow.here = onward;
}

/** They may lie in inner blocks and loops, but not in inner switches. */
function caseLabels(body: SyntaxNode): SyntaxNode[] {
  const labels: SyntaxNode[] = [];
  const pending = [body];
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (node.type === "case_statement") labels.push(node);
    for (let index = node.children.length - 1; index >= 0; index--) {
      const child = node.children[index];
      if (child.type === "else_clause" || (child.type.endsWith("_statement") && child.type !== "switch_statement"))
        pending.push(child);
    }
  }
  return labels;
}
