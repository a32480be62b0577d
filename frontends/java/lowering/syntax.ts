import type { SyntaxNode } from "../../syntax-tree.js";

/** A stretch of the text, such as a node. */
export interface Range {
  start: number;
  end: number;
}

/** Thrown to give up the function that is being lowered. */
export class Refusal extends Error {}

/** A child that the grammar requires. */
export function required(node: SyntaxNode, field: string): SyntaxNode {
  const child = node.child(field);
  if (!child) throw new Refusal("syntax error");
  return child;
}

export function childOfType(node: SyntaxNode, type: string): SyntaxNode | undefined {
  for (const child of node.children) if (child.type === type) return child;
  return undefined;
}

export function childrenIn(node: SyntaxNode, field: string): SyntaxNode[] {
  return node.children.filter((child) => child.field === field);
}

/** The closing brace of a block. */
export function lastCharacter({ end }: Range): Range {
  return { start: end - 1, end };
}

/** The operator of a binary expression, or the empty string for any other node. */
export function binaryOperator(node: SyntaxNode): string {
  return node.type === "binary_expression" ? node.children[1].type : "";
}

/** Calls `visit` on each inner node at or below `root`, in the order of the text. */
export function walk(root: SyntaxNode, visit: (node: SyntaxNode) => void): void {
  const pending = [root];
  for (let node = pending.pop(); node; node = pending.pop()) {
    visit(node);
    const { children } = node;
    for (let i = children.length - 1; i >= 0; i--) if (children[i].children.length > 0) pending.push(children[i]);
  }
}
