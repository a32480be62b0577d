export const NO_CHILDREN: readonly SyntaxNode[] = [];

/** A node as tree-sitter's grammar has it, but a plain object, so that reading it costs no native call. */
export class SyntaxNode {
  constructor(
    /** The grammar's name for it; for a keyword or an operator, its text. `ERROR` and `MISSING` mark faults. */
    readonly type: string,
    /** False for keywords and operators. */
    readonly named: boolean,
    /** The field of its parent that it fills, or the empty string. */
    public field: string,
    /** Offsets into the text, in UTF-16 code units. */
    public start: number,
    public end: number,
    /** Without comments, and without the punctuation `( ) { } ; , .` */
    public children: readonly SyntaxNode[],
  ) {}

  /** The first child in this field. */
  child(field: string): SyntaxNode | undefined {
    for (const child of this.children) if (child.field === field) return child;
    return undefined;
  }
}

export interface SyntaxTree {
  root: SyntaxNode;
  /** The offsets of the `ERROR` and `MISSING` nodes, ascending. */
  errors: number[];
}

export function withoutParentheses(node: SyntaxNode): SyntaxNode {
  let inner = node;
  while (inner.type === "parenthesized_expression") inner = inner.children[0];
  return inner;
}
