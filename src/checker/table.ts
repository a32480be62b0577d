import { Slab } from "./slab.js";

/** V8 keeps a typed array up to this size on its own heap, with no buffer. */
const ON_HEAP_BYTES = 64;
const SLAB_BYTES = 16_384;

const slab = new Slab(SLAB_BYTES);

/** Zeroed bytes. Tables of middling size share a buffer. */
export function newTable(size: number): Uint8Array {
  if (size <= ON_HEAP_BYTES || size > SLAB_BYTES / 4) return new Uint8Array(size);
  const offset = slab.reserve(size);
  return new Uint8Array(slab.buffer, offset, size);
}
