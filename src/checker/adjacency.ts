import { Slab } from "./slab.js";

/** Edges grouped by node: those of `n` are `order[starts[n]]` up to before `order[starts[n + 1]]`. */
export interface Grouping {
  readonly starts: number[];
  /** Indexes into the list that was grouped. Within a group they keep their order. */
  readonly order: number[];
}

/** Most components are tiny, and a small plain array costs a fraction of a typed one. */
export function zeros(length: number): number[] {
  return new Array<number>(length).fill(0);
}

const SLAB_NUMBERS = 2 ** 13;
const slab = new Slab(SLAB_NUMBERS * Int32Array.BYTES_PER_ELEMENT);

/** Zeros in a typed array. Short ones share a buffer. */
export function typedZeros(length: number): Int32Array {
  if (length > SLAB_NUMBERS / 8) return new Int32Array(length);
  const offset = slab.reserve(length * Int32Array.BYTES_PER_ELEMENT);
  return new Int32Array(slab.buffer, offset, length);
}

/** Groups a list of edges, given by the node at one end of each. */
export function groupByNode(nodeCount: number, ends: ArrayLike<number>): Grouping {
  const starts = zeros(nodeCount + 1);
  for (let edge = 0; edge < ends.length; edge++) starts[ends[edge]]++;
  for (let node = 1; node <= nodeCount; node++) starts[node] += starts[node - 1];
  const order = zeros(ends.length);
  for (let edge = ends.length - 1; edge >= 0; edge--) order[--starts[ends[edge]]] = edge;
  return { starts, order };
}
