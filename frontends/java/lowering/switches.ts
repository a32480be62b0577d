import type { Expression } from "../../../src/ir/ir.js";
import type { Label } from "../../flow-builder.js";
import { type SyntaxNode, withoutParentheses } from "../../syntax-tree.js";
import { ENUM_CONSTANT, qualify } from "../outline/outline.js";
import { NONE } from "../outline/syntax-reader.js";
import { isClass, isReference, STRING, type Type, unboxed } from "../types/type.js";
import type { Body } from "./body.js";
import { type Arm, armOf, joinArms } from "./choices.js";
import { lowerCondition } from "./conditions.js";
import { dereference, evaluate, toPrimitive } from "./conversions.js";
import { inBlock, keepAcrossCleanups, leave } from "./exits.js";
import { lowerExpression } from "./expressions.js";
import { matchPattern } from "./patterns.js";
import { lowerStatement, lowerStatements } from "./statements.js";
import { childOfType, type Range, Refusal, required } from "./syntax.js";
import { isVariable, type Local, opaque, type Value } from "./value.js";

const UNNAMED_VARIABLE = /\s+_\b/y;

interface Case {
  node: SyntaxNode;
  entry: Label;
  /** Of its pattern and guard. */
  variables: Local[];
}

/** Lowers the tests of one switch, each of which leads to a case or on to the next test. */
class Tests {
  defaultEntry: Label | undefined;
  /** It has a pattern or `null` for a label, so the compiler has checked that it is exhaustive. */
  isEnhanced = false;
  private readonly symbols = new Set<string>();
  private readonly selector: Value;

  constructor(
    private readonly body: Body,
    private readonly selectorNode: SyntaxNode,
    labels: SyntaxNode[],
  ) {
    const value = lowerExpression(body, selectorNode);
    this.selector = value.expression.kind === "read" || value.constant ? value : body.spill(value, selectorNode);
    if (labels.some((label) => childOfType(label, "null_literal"))) this.isEnhanced = true;
    else if (isReference(value.type)) dereference(body, this.selector, selectorNode);
    else if (!labels.some(({ children }) => children.length > 1))
      evaluate(body, this.selector.expression, selectorNode);
  }

  add(label: SyntaxNode, target: Case): void {
    for (const node of label.children) {
      if (node.type === "default" || (node.type === "identifier" && this.body.source.textOf(node) === "default")) {
        this.defaultEntry = target.entry;
      } else if (node.type === "pattern") this.addPattern(node.children[0], childOfType(label, "guard"), target);
      else if (!node.named || node.type === "guard") continue;
      else if (this.isUnnamedPattern(node)) this.addPattern(node, childOfType(label, "guard"), target);
      else this.addConstant(node, target.entry);
    }
  }

  coversEnum(): boolean {
    const { type } = this.selector;
    const owner = type.kind === "class" && type.declaration?.kind === "enum" ? type.declaration : undefined;
    // The library table leaves out the constants of a very long enum.
    if (!owner || owner.fields.size === 0) return false;
    return [...owner.fields.values()].every(
      ({ name, modifiers }) => !(modifiers & ENUM_CONSTANT) || this.symbols.has(`${owner.qualifiedName}.${name}`),
    );
  }

  /** Repair leaves only the types of `case A _, B _`. */
  private isUnnamedPattern({ end }: Range): boolean {
    UNNAMED_VARIABLE.lastIndex = end;
    return UNNAMED_VARIABLE.test(this.body.source.text);
  }

  private addPattern(pattern: SyntaxNode, guard: SyntaxNode | undefined, target: Case): void {
    const { body } = this;
    const otherwise = body.flow.label();
    this.isEnhanced = true;
    const variables = matchPattern(body, this.selector, this.selectorNode, pattern, otherwise, "case");
    target.variables.push(...variables);
    if (guard) {
      const matches = body.withNames(variables, () => lowerCondition(body, guard.children[1], target.entry, otherwise));
      target.variables.push(...matches.whenTrue);
    } else body.flow.jump(target.entry);
    body.flow.here = otherwise;
  }

  private addConstant(node: SyntaxNode, entry: Label): void {
    const { body } = this;
    const span = body.span(node);
    const right = this.labelValue(node);
    if (right.kind === "symbol") this.symbols.add(right.name);
    let selector = this.selector;
    if (right.kind !== "null" && isReference(selector.type) && unboxed(selector.type)) {
      selector = toPrimitive(body, selector, this.selectorNode);
    }
    const left = selector.expression;
    if (left.kind === "integer" && right.kind === "integer") {
      if (left.value === right.value) body.flow.jump(entry);
      return;
    }
    const comparesText = right.kind === "string" || (right.kind !== "null" && isClass(selector.type, STRING));
    const otherwise = body.flow.label();
    body.branch(
      comparesText ? opaque(left, right) : { kind: "binary", operator: "==", left, right, span },
      span,
      entry,
      otherwise,
      "case",
    );
    body.flow.here = otherwise;
  }

  private labelValue(node: SyntaxNode): Expression {
    const { body } = this;
    const type = body.types.hierarchy.upperBound(this.selector.type);
    if (node.type !== "identifier" || unboxed(type) || isClass(type, STRING))
      return lowerExpression(body, node).expression;
    const name = body.source.textOf(node);
    if (type.kind === "class") return { kind: "symbol", name: qualify(type.name, name) };
    // With a selector of unknown type, the name may be a constant in scope or belong to an enum.
    const { expression } = lowerExpression(body, node);
    return expression.kind === "read" && !body.locals.has(name) ? { kind: "symbol", name } : expression;
  }
}

function lowerCase(body: Body, { node, variables }: Case, after: Label, isExpression: boolean, scopeEnd: number): void {
  const statements = node.children.filter(({ named, type }) => named && type !== "switch_label");
  if (node.type !== "switch_rule") {
    // Later groups see the locals of this one, so its names are not forgotten.
    for (const local of variables) body.bind(local);
    lowerStatements(body, statements, scopeEnd);
    return;
  }
  const [statement] = statements;
  body.withNames(variables, () => {
    if (isExpression && statement.type === "expression_statement") lowerYield(body, statement.children[0], statement);
    else lowerStatement(body, statement);
  });
  body.flow.jump(after);
}

function lowerSwitch(body: Body, node: SyntaxNode, isExpression: boolean): void {
  const { flow } = body;
  const block = required(node, "body");
  const labelsOf = (group: SyntaxNode): SyntaxNode[] => group.children.filter(({ type }) => type === "switch_label");
  const selector = withoutParentheses(required(node, "condition"));
  const tests = new Tests(body, selector, block.children.flatMap(labelsOf));
  const cases = block.children.map((group): Case => ({ node: group, entry: flow.label(), variables: [] }));
  const after = flow.label();
  for (const each of cases) for (const label of labelsOf(each.node)) tests.add(label, each);
  if (tests.defaultEntry !== undefined) flow.jump(tests.defaultEntry);
  else if (isExpression || tests.isEnhanced || tests.coversEnum())
    body.emit({ op: "halt", span: body.span(selector) }, true);
  else flow.jump(after);

  body.frames.push({ kind: "target", labels: NONE, takesPlainBreak: !isExpression, breakTo: after });
  for (const each of cases) {
    flow.continueAt(each.entry);
    lowerCase(body, each, after, isExpression, block.end);
  }
  body.frames.pop();
  flow.continueAt(after);
}

export function lowerSwitchStatement(body: Body, node: SyntaxNode): void {
  inBlock(body, node, () => lowerSwitch(body, node, false));
}

export function lowerSwitchExpression(body: Body, node: SyntaxNode, expected: Type): Value {
  const arms: Arm[] = [];
  body.frames.push({ kind: "yield", expected, arms });
  inBlock(body, node, () => lowerSwitch(body, node, true));
  body.frames.pop();
  return joinArms(body, arms, node, expected, true);
}

export function lowerYield(body: Body, operand: SyntaxNode, range: Range): void {
  const depth = body.frames.findLastIndex(({ kind }) => kind === "yield");
  const frame = body.frames[depth];
  if (frame?.kind !== "yield") throw new Refusal("'yield' outside a switch expression");
  let value = keepAcrossCleanups(body, lowerExpression(body, operand, frame.expected), operand, depth);
  const endsLocals = body.frames.some((each, i) => i > depth && each.kind === "block" && each.variables.length > 0);
  const isTemporary =
    value.expression.kind === "read" &&
    isVariable(value) &&
    body.variables[value.expression.place.variable].kind === "temporary";
  if (endsLocals && !value.constant && !isTemporary) value = body.spill(value, operand);
  leave(body, depth + 1, range, () => frame.arms.push(armOf(body, value, operand)));
}
