import C from "tree-sitter-c";
import type { LineMap } from "../../line-map.js";
import { type SyntaxNode, SyntaxParser } from "../../syntax-tree.js";
import type { FunctionDefinition } from "../declarations/file-reader.js";
import type { FileScope } from "../declarations/scope.js";
import type { TokenList } from "../declarations/token-list.js";
import { SourceFault } from "../limits.js";
import { Skeleton } from "./skeleton.js";
import { StatementShaper } from "./statement-shaper.js";

/** A function's syntax tree. It is good until the next one is asked for. */
export interface Body {
  root: SyntaxNode;
  /** The indices of a node's first and last token. */
  first(node: SyntaxNode): number;
  last(node: SyntaxNode): number;
}

interface Shaped {
  definition: FunctionDefinition;
  from: number;
  to: number;
}

/** A parse has a fixed cost, so small functions share one. */
const BATCH_LENGTH = 16_000;

let parser: SyntaxParser | undefined;

/** Parses the bodies of functions, not necessarily in order. */
export function* parseBodies(
  definitions: readonly FunctionDefinition[],
  list: TokenList,
  scope: FileScope,
  lines: LineMap,
): Generator<[FunctionDefinition, Body | SourceFault]> {
  const skeleton = new Skeleton();
  let batch: Shaped[] = [];
  for (const definition of definitions) {
    const from = skeleton.length;
    try {
      new StatementShaper(list, scope, skeleton, lines).body(definition);
      batch.push({ definition, from, to: skeleton.length });
    } catch (error) {
      if (!(error instanceof SourceFault)) throw error;
      skeleton.length = from;
      yield [definition, error];
    }
    if (skeleton.length > BATCH_LENGTH || definition === definitions.at(-1)) {
      yield* parseBatch(batch, skeleton, list);
      batch = [];
      skeleton.length = 0;
    }
  }
}

function* parseBatch(
  batch: Shaped[],
  skeleton: Skeleton,
  list: TokenList,
): Generator<[FunctionDefinition, Body | SourceFault]> {
  if (batch.length === 0) return;
  parser ??= new SyntaxParser(C, { spaceSeparated: true, fieldsOf: ["for_statement"] });
  const { from } = batch[0];
  const { root, errors } = parser.parse(skeleton.text(from, batch[batch.length - 1].to));
  const first = (node: SyntaxNode): number => skeleton.tokenAt(from + node.start);
  const last = (node: SyntaxNode): number => skeleton.tokenAt(from + node.end);
  if (errors.length === 0) {
    for (const [index, { definition }] of batch.entries())
      yield [definition, { root: root.children[index], first, last }];
  } else if (batch.length === 1) yield [batch[0].definition, list.fault(skeleton.tokenAt(from + errors[0]))];
  // Error recovery may run on into the next function, so each is parsed again by itself.
  else for (const shaped of batch) yield* parseBatch([shaped], skeleton, list);
}
