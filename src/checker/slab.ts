/** Cuts small typed arrays from shared buffers, since a buffer of its own is slow to make and free. */
export class Slab {
  buffer = new ArrayBuffer(0);
  private used = 0;

  constructor(private readonly size: number) {}

  /** The offset of so many zeroed bytes in `buffer`, which may be a new one afterwards. */
  reserve(bytes: number): number {
    if (this.used + bytes > this.buffer.byteLength) {
      this.buffer = new ArrayBuffer(this.size);
      this.used = 0;
    }
    this.used += bytes;
    return this.used - bytes;
  }
}
