import { DirectParser } from "../../direct-parser.js";
import { IDENTIFIER, type Tokens } from "./tokens.js";

/** The type of the node that a keyword makes, if it is a type. */
export function primitiveType(token: string): string | undefined {
  // biome-ignore format: a table
  switch (token) {
    case "int": case "long": case "byte": case "char": case "short": return "integral_type";
    case "float": case "double": return "floating_point_type";
    case "boolean": return "boolean_type";
    case "void": return "void_type";
    default: return undefined;
  }
}

const IN_TYPE_ARGUMENTS = new Set([IDENTIFIER, ",", ".", "?", "extends", "super", "[", "]"]);
/** Bounds the look ahead from each `<`, which may as well be a comparison. */
const LONGEST_TYPE_ARGUMENTS = 400;

/** The first layer of the direct parser of Java: types. It declines annotations inside them. */
export abstract class TypeParser extends DirectParser {
  private readonly starts: readonly number[];
  private readonly ends: readonly number[];

  constructor(
    protected readonly text: string,
    { types, starts, ends }: Tokens,
  ) {
    super(types);
    this.starts = starts;
    this.ends = ends;
  }

  protected startOf(token: number): number {
    return this.starts[token];
  }

  protected endOf(token: number): number {
    return this.ends[token];
  }

  /** For the words that are keywords in some places only. */
  protected isAtWord(word: string): boolean {
    if (this.token !== IDENTIFIER) return false;
    const start = this.starts[this.at];
    return this.ends[this.at] - start === word.length && this.text.startsWith(word, start);
  }

  protected identifier(field = ""): void {
    this.take(IDENTIFIER, IDENTIFIER, field);
  }

  /** Looks ahead for the token after what could be a type. Gives `from` if none starts there. */
  protected afterType(from: number): number {
    let at = from + 1;
    if (this.tokenAt(from) === IDENTIFIER) {
      for (; ; at += 2) {
        if (this.tokenAt(at) === "<") at = this.afterTypeArguments(at);
        if (this.tokenAt(at) !== "." || this.tokenAt(at + 1) !== IDENTIFIER) break;
      }
    } else if (!primitiveType(this.tokenAt(from))) return from;
    while (this.tokenAt(at) === "[" && this.tokenAt(at + 1) === "]") at += 2;
    return at;
  }

  private afterTypeArguments(open: number): number {
    let depth = 0;
    for (let at = open; at < open + LONGEST_TYPE_ARGUMENTS; at++) {
      const token = this.tokenAt(at);
      if (token === "<") depth++;
      else if (token === ">") {
        if (--depth === 0) return at + 1;
      } else if (!IN_TYPE_ARGUMENTS.has(token) && !primitiveType(token)) return open;
    }
    return this.decline();
  }

  protected type(field = ""): void {
    const { at, height } = this;
    this.simpleType();
    if (this.token === "[") {
      this.label("element");
      this.dimensions();
      this.finish("array_type", at, height);
    }
    this.label(field);
  }

  protected simpleType(): void {
    const { at, height, token } = this;
    const primitive = token === IDENTIFIER ? undefined : primitiveType(token);
    if (!primitive) this.classType();
    else if (token === "boolean" || token === "void") this.take(token, primitive);
    else {
      this.keep(token);
      this.finish(primitive, at, height);
    }
  }

  private classType(): void {
    const { at, height } = this;
    this.take(IDENTIFIER, "type_identifier");
    for (;;) {
      if (this.token === "<") {
        this.typeArguments();
        this.finish("generic_type", at, height);
      }
      if (this.tokenAt(this.at + 1) !== IDENTIFIER || !this.accept(".")) return;
      this.take(IDENTIFIER, "type_identifier");
      this.finish("scoped_type_identifier", at, height);
    }
  }

  /** Empty brackets, if there are any. */
  protected dimensions(): void {
    const { at, height } = this;
    while (this.token === "[") {
      this.keep("[");
      this.keep("]");
    }
    if (this.at > at) this.finish("dimensions", at, height, "dimensions");
  }

  protected typeArguments(field = ""): void {
    const { at, height } = this;
    this.descend();
    this.keep("<");
    if (this.token !== ">") {
      do {
        if (this.token === "?") this.wildcard();
        else this.type();
      } while (this.accept(","));
    }
    this.keep(">");
    this.ascend();
    this.finish("type_arguments", at, height, field);
  }

  private wildcard(): void {
    const { at, height } = this;
    this.keep("?");
    if (this.token === "extends" || this.token === "super") {
      this.leaf(this.token, this.token === "super", "", 1);
      this.type();
    }
    this.finish("wildcard", at, height);
  }

  /** If there are any. */
  protected typeParameters(): void {
    if (this.token !== "<") return;
    const { at, height } = this;
    this.keep("<");
    do this.typeParameter();
    while (this.accept(","));
    this.keep(">");
    this.finish("type_parameters", at, height, "type_parameters");
  }

  private typeParameter(): void {
    const { at, height } = this;
    this.take(IDENTIFIER, "type_identifier");
    if (this.token === "extends") {
      this.keep("extends");
      this.typesJoinedBy("&");
      this.finish("type_bound", at + 1, height + 1);
    }
    this.finish("type_parameter", at, height);
  }

  protected typesJoinedBy(operator: string, field = ""): void {
    this.type(field);
    while (this.token === operator) {
      if (!this.accept(",")) this.keep(operator);
      this.type(field);
    }
  }
}
