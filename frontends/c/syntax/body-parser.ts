import { GrammarParser } from "../../grammar-parser.js";
import { countUpTo, type LineMap } from "../../line-map.js";
import type { SyntaxNode, SyntaxTree } from "../../syntax-tree.js";
import type { FunctionDefinition } from "../declarations/file-reader.js";
import type { FileScope } from "../declarations/scope.js";
import type { TokenList } from "../declarations/token-list.js";
import { SourceFault } from "../limits.js";
import { Skeleton } from "./skeleton.js";
import { SkeletonParser } from "./skeleton-parser.js";
import { StatementShaper } from "./statement-shaper.js";

/** A function's syntax tree. */
export class Body {
  constructor(
    readonly root: SyntaxNode,
    private readonly skeleton: Skeleton,
  ) {}

  /** The index of a node's first token. */
  first(node: SyntaxNode): number {
    return this.skeleton.firstTokens[node.start];
  }

  last(node: SyntaxNode): number {
    return this.skeleton.lastTokens[node.end - 1];
  }
}

let grammar: GrammarParser | undefined;

/** Like those of a SkeletonParser, the offsets count pieces. */
export function parseByGrammar(pieces: readonly string[]): SyntaxTree {
  const starts = [0];
  for (const piece of pieces) starts.push(starts[starts.length - 1] + piece.length + 1);
  const pieceAt = (offset: number): number => Math.min(countUpTo(starts, offset), pieces.length) - 1;
  grammar ??= new GrammarParser("tree-sitter-c");
  const { root, errors } = grammar.parse(pieces.join(" "));
  const nodes = [root];
  for (const node of nodes) {
    node.start = pieceAt(node.start);
    node.end = pieceAt(node.end) + 1;
    for (const child of node.children) nodes.push(child);
  }
  return { root: root.children[0], errors: errors.map(pieceAt) };
}

export function shapeBody(
  definition: FunctionDefinition,
  list: TokenList,
  scope: FileScope,
  lines: LineMap,
): Skeleton | SourceFault {
  const skeleton = new Skeleton();
  try {
    new StatementShaper(list, scope, skeleton, lines).body(definition);
    return skeleton;
  } catch (error) {
    if (error instanceof SourceFault) return error;
    throw error;
  }
}

/** Throws a SourceFault if it does not parse. */
export function parseBody(skeleton: Skeleton, list: TokenList): Body {
  const direct = new SkeletonParser(skeleton.pieces).parse();
  if (direct) return new Body(direct, skeleton);
  const { root, errors } = parseByGrammar(skeleton.pieces);
  if (errors.length > 0) throw list.fault(skeleton.firstTokens[errors[0]]);
  return new Body(root, skeleton);
}
