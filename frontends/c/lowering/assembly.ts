import type { Expression, Place } from "../../../src/ir/ir.js";
import type { SyntaxNode } from "../../syntax-tree.js";
import { VOID } from "../declarations/types.js";
import { lowerOperand } from "./expressions.js";
import type { FunctionContext } from "./function-context.js";
import { placeOf } from "./places.js";
import { opaque, readsAnything, used, type Value } from "./values.js";

/** An `asm` statement reads its inputs, sets its outputs, and may jump to the labels that it lists. */
export function lowerAssembly(context: FunctionContext, node: SyntaxNode): Value {
  const { list, flow, body } = context;
  const site = context.site(node);
  const inputs: Expression[] = [];
  const outputs: Place[] = [];
  for (const operand of node.children[1].children) {
    const constraint = list.text(body.first(operand) - 1);
    const value = lowerOperand(context, operand, "value");
    if (!constraint.includes("=")) inputs.push(used(value).expression);
    if (/[=+]/.test(constraint)) outputs.push(placeOf(context, value, site));
  }
  const span = context.spanOf(site);
  const read = opaque(inputs.filter(readsAnything)).expression;
  if (readsAnything(read)) context.emit({ op: "evaluate", value: read, span, next: flow.label() }, site.key);
  for (const output of outputs) context.assign(output, opaque().expression, site);

  const jumps = list.find("goto", site.first, site.last) < site.last;
  for (let at = site.last - 1; jumps && (list.identifier(at) || list.text(at) === ","); at--) {
    const label = list.identifier(at);
    if (!label) continue;
    const otherwise = context.jumps.gotoLabel(label, site);
    context.emit({ op: "branch", condition: opaque().expression, span, next: flow.label(), otherwise }, site.key);
  }
  return opaque([], VOID);
}
