/** Kinds of token, as the grammar is shown them. */
export const OPERAND = "1";
export const NAME = "a";

/**
 * The text that tree-sitter parses in place of a function's body. It keeps the structure of statements and
 * expressions, and each of its pieces leads back to the tokens that it stands for.
 */
export class Skeleton {
  private bytes = Buffer.allocUnsafe(1 << 14);
  /** By the offset of a piece's first character, its first token; by the offset after it, its last. */
  private tokens = new Int32Array(1 << 14);
  length = 0;

  add(piece: string, first: number, last: number = first): void {
    const { length } = this;
    const end = length + piece.length;
    if (end >= this.bytes.length) this.grow(end * 2);
    const { bytes, tokens } = this;
    for (let at = 0; at < piece.length; at++) bytes[length + at] = piece.charCodeAt(at);
    bytes[end] = 32;
    tokens[length] = first;
    tokens[end] = last;
    this.length = end + 1;
  }

  text(from: number, to: number): string {
    return this.bytes.toString("latin1", from, to);
  }

  /** The token at the start or at the end of a node. */
  tokenAt(offset: number): number {
    return this.tokens[offset];
  }

  private grow(size: number): void {
    const bytes = Buffer.allocUnsafe(size);
    const tokens = new Int32Array(size);
    bytes.set(this.bytes);
    tokens.set(this.tokens);
    this.bytes = bytes;
    this.tokens = tokens;
  }
}
