import { createRequire } from "node:module";
import type Parser from "tree-sitter";
import { NO_CHILDREN, SyntaxNode, type SyntaxTree } from "./syntax-tree.js";

/** What a grammar package such as `tree-sitter-java` exports. */
interface Grammar {
  nodeTypeInfo: readonly { type: string; named: boolean; fields?: object }[];
}

/** The members of the native cursor that we use; its own typings lack the numeric ones. */
interface Cursor {
  readonly nodeType: string;
  readonly nodeTypeId: number;
  readonly nodeIsNamed: boolean;
  readonly nodeIsMissing: boolean;
  readonly currentFieldId: number | undefined;
  readonly currentFieldName: string;
  readonly startIndex: number;
  readonly endIndex: number;
  gotoFirstChild(): boolean;
  gotoNextSibling(): boolean;
  gotoParent(): boolean;
}

interface NodeKind {
  type: string;
  named: boolean;
  leaf: boolean;
  hasFields: boolean;
  dropped: boolean;
}

const DROPPED = new Set(["(", ")", "{", "}", ";", ",", ".", "comment", "line_comment", "block_comment"]);
const SPACE = 32;

/**
 * Parses any text, valid or not, with the tree-sitter grammar in a package. Native calls dominate the cost of copying
 * the tree out, so it asks only what it cannot work out.
 */
export class GrammarParser {
  private readonly parser: Parser;
  private readonly grammar: Grammar;
  private readonly kinds: (NodeKind | undefined)[] = [];
  private readonly fieldNames: string[] = [""];

  constructor(grammarPackage: string) {
    // Many scans never come here, so the native code is loaded late.
    const load = createRequire(import.meta.url);
    const TreeSitter: typeof Parser & { SyntaxNode: unknown } = load("tree-sitter");
    this.parser = new TreeSitter();
    this.grammar = load(grammarPackage);
    // Left to itself the binding compiles a class for each kind of node, which is slow, and a cursor needs none.
    const nodeSubclasses = new Proxy({}, { get: () => TreeSitter.SyntaxNode });
    this.parser.setLanguage(Object.assign(this.grammar, { nodeSubclasses }));
  }

  parse(text: string): SyntaxTree {
    // The binding fails on a text that is longer than its buffer.
    const root = this.parser.parse(text, undefined, { bufferSize: text.length + 1 }).rootNode;
    return this.copy(root.walk() as unknown as Cursor, text, root.hasError);
  }

  private copy(cursor: Cursor, text: string, faulty: boolean): SyntaxTree {
    const errors: number[] = [];
    const open: SyntaxNode[] = [];
    const openKinds: NodeKind[] = [];
    /** The finished children of all open nodes, and where those of each begin. */
    const finished: SyntaxNode[] = [];
    const firstChild: number[] = [];
    let wantsField = false;
    let position = 0;
    /** The open nodes from this depth on start at the next token. */
    let unstarted = 0;
    for (;;) {
      const kind = this.kindAt(cursor);
      const field = wantsField && !kind.dropped ? this.fieldAt(cursor) : "";
      if (faulty && kind.type === "ERROR") errors.push(cursor.startIndex);
      if (!kind.leaf && cursor.gotoFirstChild()) {
        open.push(new SyntaxNode(kind.type, kind.named, field, 0, 0, NO_CHILDREN));
        openKinds.push(kind);
        firstChild.push(finished.length);
        wantsField = kind.hasFields;
        continue;
      }
      let start = position;
      while (start < text.length && text.charCodeAt(start) <= SPACE) start++;
      if (!faulty && !kind.named && text.startsWith(kind.type, start)) {
        position = start + kind.type.length;
      } else {
        start = cursor.startIndex;
        position = cursor.endIndex;
      }
      while (unstarted < open.length) open[unstarted++].start = start;
      if (faulty && start === position && cursor.nodeIsMissing) {
        errors.push(start);
        finished.push(new SyntaxNode("MISSING", false, field, start, position, NO_CHILDREN));
      } else if (!kind.dropped) {
        finished.push(new SyntaxNode(kind.type, kind.named, field, start, position, NO_CHILDREN));
      }
      while (open.length === 0 || !cursor.gotoNextSibling()) {
        const node = open.pop();
        if (!node) return { root: finished[0], errors };
        cursor.gotoParent();
        openKinds.pop();
        node.end = position;
        node.children = finished.splice(firstChild.pop() ?? 0);
        finished.push(node);
        unstarted = open.length;
      }
      wantsField = openKinds[openKinds.length - 1].hasFields;
    }
  }

  private kindAt(cursor: Cursor): NodeKind {
    // The id of ERROR is 0xffff; shifting it to 0 keeps the table dense.
    const id = (cursor.nodeTypeId + 1) & 0xffff;
    let kind = this.kinds[id];
    if (!kind) {
      const { nodeType: type, nodeIsNamed: named } = cursor;
      const info = this.grammar.nodeTypeInfo.find((entry) => entry.type === type && entry.named === named);
      kind = {
        type: interned(type),
        named,
        leaf: type !== "ERROR" && !info?.fields,
        hasFields: Object.keys(info?.fields ?? {}).length > 0,
        dropped: DROPPED.has(type),
      };
      this.kinds[id] = kind;
    }
    return kind;
  }

  private fieldAt(cursor: Cursor): string {
    const id = cursor.currentFieldId ?? 0;
    this.fieldNames[id] ??= interned(cursor.currentFieldName);
    return this.fieldNames[id];
  }
}

/** JavaScript engines intern property names, and compare interned strings by address. */
function interned(name: string): string {
  return Object.keys({ [name]: true })[0];
}
