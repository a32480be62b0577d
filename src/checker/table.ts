/** V8 keeps a typed array up to this size on its own heap. A larger one costs a buffer, which is slow to make and free. */
const ON_HEAP_BYTES = 64;
const SLAB_BYTES = 16_384;

let slab = new ArrayBuffer(0);
let used = 0;

/** Zeroed bytes. Tables of middling size share a buffer. */
export function newTable(size: number): Uint8Array {
  if (size <= ON_HEAP_BYTES || size > SLAB_BYTES / 4) return new Uint8Array(size);
  if (used + size > slab.byteLength) {
    slab = new ArrayBuffer(SLAB_BYTES);
    used = 0;
  }
  used += size;
  return new Uint8Array(slab, used - size, size);
}
