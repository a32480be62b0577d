import { countUpTo } from "../../line-map.js";
import { type SyntaxNode, withoutParentheses } from "../../syntax-tree.js";
import { walk } from "./syntax.js";

/** Stands for the name of any array element. */
export const ELEMENT = "[]";

function anyBetween(offsets: readonly number[] | undefined, start: number, end: number): boolean {
  return offsets !== undefined && offsets[countUpTo(offsets, start - 1)] < end;
}

/** Where a file calls and assigns, by syntax alone. Locals and fields are known by name. */
export class Effects {
  private readonly calls: number[] = [];
  private readonly writes: number[] = [];
  private readonly writesByName = new Map<string, { offsets: number[]; nodes: SyntaxNode[] }>();

  constructor(
    root: SyntaxNode,
    private readonly text: string,
  ) {
    walk(root, (node) => {
      const { type, children } = node;
      if (type === "method_invocation" || type === "object_creation_expression") this.calls.push(node.start);
      else if (type === "assignment_expression") this.addWrite(node, children[0]);
      else if (type === "update_expression") this.addWrite(node, children[children[0].named ? 0 : 1]);
    });
  }

  hasCall(start: number, end: number): boolean {
    return anyBetween(this.calls, start, end);
  }

  /** Whether `name`, or without one anything, is assigned between the offsets. */
  hasWrite(start: number, end: number, name?: string): boolean {
    return anyBetween(name === undefined ? this.writes : this.writesByName.get(name)?.offsets, start, end);
  }

  assignmentsTo(name: string): readonly SyntaxNode[] {
    return this.writesByName.get(name)?.nodes ?? [];
  }

  private addWrite(node: SyntaxNode, written: SyntaxNode): void {
    const target = withoutParentheses(written);
    const { start, end } = target.child("field") ?? target;
    const name = target.type === "array_access" ? ELEMENT : this.text.slice(start, end);
    const known = this.writesByName.get(name) ?? { offsets: [], nodes: [] };
    this.writesByName.set(name, known);
    known.offsets.push(node.start);
    known.nodes.push(node);
    this.writes.push(node.start);
  }
}
