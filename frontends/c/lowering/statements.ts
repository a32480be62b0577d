import type { Instruction } from "../../../src/ir/ir.js";
import type { SyntaxNode } from "../../syntax-tree.js";
import { Scope } from "../declarations/scope.js";
import type { Name } from "../preprocessor/names.js";
import { lowerCondition } from "./conditions.js";
import { lowerEffect, lowerValue } from "./expressions.js";
import type { FunctionContext, Site } from "./function-context.js";
import { lowerDeclaration } from "./local-declarations.js";
import { lowerDoLoop, lowerForLoop, lowerWhileLoop } from "./loops.js";
import { lowerCase, lowerSwitch } from "./switches.js";
import { opaque, readsAnything, storedAs } from "./values.js";

/** Runs `lower` in a scope of its own, which ends at the last token of `node`. */
export function inScope(context: FunctionContext, node: SyntaxNode, lower: () => void): void {
  const { scope, jumps } = context;
  const { live, labels } = jumps;
  context.scope = new Scope(scope);
  lower();
  const close = context.body.last(node);
  jumps.leave(live, { first: close, last: close, key: close });
  context.scope = scope;
  jumps.live = live;
  jumps.labels = labels;
}

/** In a statement expression, `lowerResult` gets the expression that ends the block. */
export function lowerBlock(context: FunctionContext, node: SyntaxNode, lowerResult?: (last: SyntaxNode) => void): void {
  inScope(context, node, () => {
    const last = lowerResult && node.children.at(-1);
    for (const child of node.children) {
      const statement = child === last ? placeLabels(context, child) : child;
      const isResult = child === last && statement.type === "expression_statement" && statement.children.length > 0;
      if (isResult) lowerResult?.(statement.children[0]);
      else lowerStatement(context, statement);
    }
  });
}

export function lowerStatement(context: FunctionContext, labelled: SyntaxNode): void {
  const node = placeLabels(context, labelled);
  context.descend(node);
  switch (node.type) {
    case "expression_statement":
      if (node.children.length > 0) lowerEffect(context, node.children[0]);
      break;
    case "declaration":
      lowerDeclaration(context, node);
      break;
    case "compound_statement":
      lowerBlock(context, node);
      break;
    case "if_statement":
      lowerIf(context, node);
      break;
    case "return_statement":
      if (context.textOf(node) === "goto") lowerComputedGoto(context, node);
      else lowerReturn(context, node.children[1], context.site(node));
      break;
    case "goto_statement":
      lowerGoto(context, node);
      break;
    case "break_statement":
    case "continue_statement":
      lowerLoopJump(context, node);
      break;
    case "while_statement":
      lowerWhileLoop(context, node);
      break;
    case "do_statement":
      lowerDoLoop(context, node);
      break;
    case "for_statement":
      lowerForLoop(context, node);
      break;
    case "switch_statement":
      lowerSwitch(context, node);
      break;
    case "case_statement":
      lowerCase(context, node);
      break;
    default:
      throw context.list.fault(context.body.first(node));
  }
  context.ascend();
}

function labelAt({ list }: FunctionContext, at: number): Name {
  const name = list.identifier(at);
  if (!name) throw list.fault(at);
  return name;
}

/** Returns the statement after the labels. */
function placeLabels(context: FunctionContext, node: SyntaxNode): SyntaxNode {
  let statement = node;
  for (; statement.type === "labeled_statement"; statement = statement.children[2]) {
    context.jumps.placeLabel(labelAt(context, context.body.first(statement)));
  }
  return statement;
}

/** A chain of `else if` nests as deep as it is long, so it is walked without recursion. */
function lowerIf(context: FunctionContext, node: SyntaxNode): void {
  const { flow } = context;
  const done = flow.label();
  let rest: SyntaxNode | undefined = node;
  while (rest?.type === "if_statement") {
    const [, condition, consequence, alternative]: readonly (SyntaxNode | undefined)[] = rest.children;
    const [yes, no] = [flow.label(), flow.label()];
    if (condition) lowerCondition(context, condition, yes, no, { key: context.body.first(rest) });
    flow.here = yes;
    if (consequence) lowerStatement(context, consequence);
    flow.jump(done);
    flow.here = no;
    rest = alternative?.children[1];
  }
  if (rest) lowerStatement(context, rest);
  flow.continueAt(done);
}

/** With no `return` at the site, this is the end of the function. */
export function lowerReturn(context: FunctionContext, node: SyntaxNode | undefined, site: Site): void {
  const { jumps, returns } = context;
  const instruction: Instruction = { op: "return", span: context.spanOf(site) };
  if (node && returns.kind === "void") lowerEffect(context, node);
  else if (node) {
    let value = lowerValue(context, node);
    if (jumps.hasCleanups && readsAnything(value.expression)) value = context.saved(value, context.site(node));
    instruction.value = storedAs(value, returns);
  } else if (context.list.text(site.first) !== "return") instruction.implicit = true;
  jumps.cleanUp(undefined, site);
  context.emit(instruction, site.key);
  context.markDeadEnd();
}

function lowerGoto(context: FunctionContext, node: SyntaxNode): void {
  const site = context.site(node);
  const next = context.jumps.gotoLabel(labelAt(context, site.first + 1), site);
  context.emit({ op: "jump", keyword: "goto", span: context.spanOf(site), next }, site.key);
  context.flow.here = context.flow.label();
  context.markDeadEnd();
}

/** It may reach any label whose address the function takes. All such jumps share one chain of branches. */
function lowerComputedGoto(context: FunctionContext, node: SyntaxNode): void {
  const { flow, jumps } = context;
  const site = context.site(node);
  const span = context.spanOf(site);
  if (node.children.length > 1) lowerEffect(context, node.children[1]);
  if (jumps.dispatch !== undefined) flow.jump(jumps.dispatch);
  else {
    jumps.dispatch = flow.label();
    flow.continueAt(jumps.dispatch);
    for (const name of addressedLabels(context)) {
      const otherwise = jumps.labelNamed(name).label;
      context.emit({ op: "branch", condition: opaque().expression, span, next: flow.label(), otherwise }, site.key);
    }
    context.emit({ op: "halt", span, implicit: true }, site.key);
  }
  context.markDeadEnd();
}

function addressedLabels({ list, body, scope }: FunctionContext): Set<Name> {
  const labels = new Set<Name>();
  for (let at = body.first(body.root); at < body.last(body.root); at++) {
    if (list.text(at) !== "&&" || (list.kind(at - 1) !== "punctuation" && list.keyword(at - 1) !== "statement"))
      continue;
    const name = list.identifier(at + 1);
    if (name && !scope.lookup(name)) labels.add(name);
  }
  return labels;
}

function lowerLoopJump(context: FunctionContext, node: SyntaxNode): void {
  const { jumps, flow } = context;
  const site = context.site(node);
  const keyword = node.type === "break_statement" ? "break" : "continue";
  const destination = keyword === "break" ? jumps.breakTo : jumps.continueTo;
  if (!destination) throw context.list.fault(site.first, `'${keyword}' is outside any loop`);
  context.emit({ op: "jump", keyword, span: context.spanOf(site), next: flow.label() }, site.key);
  jumps.leave(destination.live, site);
  flow.jump(destination.label);
  context.markDeadEnd();
}
