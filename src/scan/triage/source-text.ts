export interface Comment {
  /** With its `//` or its `/*` and end. */
  text: string;
  line: number;
  endLine: number;
}

const BLOCK_COMMENT = String.raw`/\*[^]*?(?:\*/|$)`;
const CHARACTER = String.raw`'(?:[^'\\\n]|\\.){1,10}'`;
const STRING = String.raw`"[^"\\\n]*(?:\\[^][^"\\\n]*)*"?`;
const SPLICED_LINE_COMMENT = String.raw`//(?:.*\\\n)*[^\n]*`;
/** The apostrophe of `1'000` opens no character constant. */
const SEPARATED_NUMBER = String.raw`\b\d\w*(?:'\w+)+`;
const TEXT_BLOCK = String.raw`"""[^]*?(?<!\\)(?:\\\\)*"""`;

const C_PIECES = new RegExp([SPLICED_LINE_COMMENT, BLOCK_COMMENT, STRING, SEPARATED_NUMBER, CHARACTER].join("|"), "g");
const JAVA_PIECES = new RegExp([String.raw`//[^\n]*`, BLOCK_COMMENT, TEXT_BLOCK, STRING, CHARACTER].join("|"), "g");

/** A source file split into comments and code, with no need to parse it. */
export class SourceText {
  readonly comments: Comment[] = [];
  /** The text at the same offsets, with blanks for comments and quotation marks for the whole of each literal. */
  readonly code: string;
  private readonly lineStarts: number[] = [0];

  constructor(file: string, text: string) {
    for (let end = text.indexOf("\n"); end >= 0; end = text.indexOf("\n", end + 1)) this.lineStarts.push(end + 1);
    let line = 1;
    const lineAt = (offset: number): number => {
      while (this.lineStarts[line] <= offset) line++;
      return line;
    };
    this.code = text.replace(file.endsWith(".java") ? JAVA_PIECES : C_PIECES, (piece: string, offset: number) => {
      if (!piece.startsWith("/")) return '"'.repeat(piece.length);
      this.comments.push({ text: piece, line: lineAt(offset), endLine: lineAt(offset + piece.length - 1) });
      return " ".repeat(piece.length);
    });
  }

  offsetOf(line: number, column: number): number {
    return Math.min((this.lineStarts[line - 1] ?? this.code.length) + column - 1, this.code.length);
  }

  hasCode(line: number): boolean {
    return /\S/.test(this.code.slice(this.offsetOf(line, 1), this.offsetOf(line + 1, 1)));
  }
}
