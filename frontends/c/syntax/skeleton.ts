/** Kinds of token, as the grammar is shown them. */
export const OPERAND = "1";
export const NAME = "a";

/**
 * What is parsed in place of a function's body. It keeps the structure of statements and expressions, and each of its
 * pieces leads back to the tokens that it stands for.
 */
export class Skeleton {
  readonly pieces: string[] = [];
  /** For each piece, the indices of its first and last token. */
  readonly firstTokens: number[] = [];
  readonly lastTokens: number[] = [];

  add(piece: string, first: number, last: number = first): void {
    this.pieces.push(piece);
    this.firstTokens.push(first);
    this.lastTokens.push(last);
  }
}
