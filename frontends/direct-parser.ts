import { NO_CHILDREN, SyntaxNode } from "./syntax-tree.js";

/** Input depth must not become unbounded stack depth. */
const MAX_DEPTH = 300;
const EQUALS = 61;
const DECLINED = new Error("the text is left to the grammar");

/** How tightly a binary operator of C or Java binds; 0 for any other token. */
export function precedenceOf(token: string): number {
  // biome-ignore format: a table
  switch (token) {
    case ")": case ";": case ",": return 0;
    case "||": return 1;
    case "&&": return 2;
    case "|": return 3;
    case "^": return 4;
    case "&": return 5;
    case "==": case "!=": return 6;
    case "<": case ">": case "<=": case ">=": case "instanceof": return 7;
    case "<<": case ">>": case ">>>": return 8;
    case "+": case "-": return 9;
    case "*": case "/": case "%": return 10;
    default: return 0;
  }
}

export function isAssignment(token: string): boolean {
  return token.length > 0 && token.charCodeAt(token.length - 1) === EQUALS && precedenceOf(token) === 0;
}

/**
 * Builds the tree that tree-sitter would, many times faster, by recursive descent. It takes only everyday code with
 * no error in it, and declines the rest, which a GrammarParser then reads.
 *
 * Each rule leaves its node on a stack. A rule notes `at` and `height` as it begins, and gives both to `finish`.
 */
export abstract class DirectParser {
  protected at = 0;
  /** The type of the token at `at`, which for a keyword or punctuation is its text. Empty at the end. */
  protected token: string;
  protected height = 0;
  private readonly stack: SyntaxNode[] = [];
  private depth = 0;

  constructor(private readonly tokens: readonly string[]) {
    this.token = this.tokenAt(0);
  }

  /** Undefined if it declines. */
  parse(): SyntaxNode | undefined {
    try {
      this.root();
      return this.at === this.tokens.length ? this.top : undefined;
    } catch (error) {
      if (error !== DECLINED) throw error;
      return undefined;
    }
  }

  protected abstract root(): void;
  protected abstract startOf(token: number): number;
  protected abstract endOf(token: number): number;

  protected get top(): SyntaxNode {
    return this.stack[this.height - 1];
  }

  protected tokenAt(index: number): string {
    return index < this.tokens.length ? this.tokens[index] : "";
  }

  protected decline(): never {
    throw DECLINED;
  }

  protected descend(): void {
    if (++this.depth > MAX_DEPTH) this.decline();
  }

  protected ascend(): void {
    this.depth--;
  }

  /** Passes over punctuation that trees leave out, if it is next. */
  protected accept(token: string): boolean {
    if (this.token !== token) return false;
    this.token = this.tokenAt(++this.at);
    return true;
  }

  protected expect(token: string): void {
    if (!this.accept(token)) this.decline();
  }

  /** Makes a node of a keyword or an operator, which must be next. */
  protected keep(token: string, field = ""): void {
    if (this.token !== token) this.decline();
    this.leaf(token, false, field, 1);
  }

  /** Makes a named node of the next token, which must be `token`. */
  protected take(token: string, type: string, field = ""): void {
    if (this.token !== token) this.decline();
    this.leaf(type, true, field, 1);
  }

  protected leaf(type: string, named: boolean, field: string, tokenCount: number): void {
    const start = this.startOf(this.at);
    this.at += tokenCount;
    this.token = this.tokenAt(this.at);
    this.stack[this.height++] = new SyntaxNode(type, named, field, start, this.endOf(this.at - 1), NO_CHILDREN);
  }

  /** Makes one node of the tokens from `first` on, whose children are the nodes above `height`. */
  protected finish(type: string, first: number, height: number, field = ""): void {
    const children = this.nodesAbove(height);
    this.stack[height] = new SyntaxNode(type, true, field, this.startOf(first), this.endOf(this.at - 1), children);
    this.height = height + 1;
  }

  /** Puts the latest node in a field of its parent. */
  protected label(field: string): void {
    this.top.field = field;
  }

  /** Literals are made much faster than slices. */
  private nodesAbove(height: number): readonly SyntaxNode[] {
    const { stack } = this;
    switch (this.height - height) {
      case 0:
        return NO_CHILDREN;
      case 1:
        return [stack[height]];
      case 2:
        return [stack[height], stack[height + 1]];
      case 3:
        return [stack[height], stack[height + 1], stack[height + 2]];
      default:
        return stack.slice(height, this.height);
    }
  }
}
