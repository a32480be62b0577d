import { simpleName } from "../../../src/ir/type-names.js";
import { Lexer } from "./lexer.js";
import {
  ABSTRACT,
  type ClassOutline,
  DEFAULT,
  FINAL,
  NATIVE,
  NON_NULL,
  NULLABLE,
  type ParameterOutline,
  PRIVATE,
  PROTECTED,
  PUBLIC,
  SEALED,
  STATIC,
  SYNCHRONIZED,
  type TypeParameter,
  type TypeSyntax,
  VOLATILE,
} from "./outline.js";

export const NONE: readonly never[] = [];

/** Deeper type arguments are read as wildcards. */
const MAX_TYPE_DEPTH = 32;
const WILDCARD: TypeSyntax = { name: "?", args: NONE, dimensions: 0 };

const MODIFIERS = new Map([
  ["public", PUBLIC],
  ["protected", PROTECTED],
  ["private", PRIVATE],
  ["static", STATIC],
  ["final", FINAL],
  ["abstract", ABSTRACT],
  ["native", NATIVE],
  ["synchronized", SYNCHRONIZED],
  ["volatile", VOLATILE],
  ["sealed", SEALED],
  ["transient", 0],
  ["strictfp", 0],
  ["default", DEFAULT],
]);

const NULLNESS = new Map([
  ["Nullable", NULLABLE],
  ["CheckForNull", NULLABLE],
  ["NullableDecl", NULLABLE],
  ["NonNull", NON_NULL],
  ["NotNull", NON_NULL],
  ["Nonnull", NON_NULL],
  ["NonNullDecl", NON_NULL],
]);

export type ClassHeader = Pick<
  ClassOutline,
  "kind" | "name" | "offset" | "typeParameters" | "supertypes" | "components"
>;

export function withDimensions(type: TypeSyntax, more: number): TypeSyntax {
  return more === 0 ? type : { name: type.name, args: type.args, dimensions: type.dimensions + more };
}

/** Reads the parts that declarations are made of. Never fails: on bad text it reads less. */
export class SyntaxReader extends Lexer {
  /** The annotations that `modifiers` last read. */
  annotations: readonly string[] = NONE;
  /** Whether the list that `parameters` last read ended in `...`. */
  varargs = false;
  /** In this file, `@Nullable T[]` speaks of the elements. */
  protected annotatesTypes = false;
  /** Nullness written inside the type last read, as in `Map.@Nullable Entry` and `int @Nullable []`. */
  private innerNullness = 0;

  modifiers(): number {
    let modifiers = 0;
    let annotations: string[] | undefined;
    for (;;) {
      const flag = MODIFIERS.get(this.token);
      if (flag !== undefined) {
        modifiers |= flag;
        this.take();
      } else if (this.at("@")) {
        this.take();
        if (this.at("interface")) break;
        annotations ??= [];
        modifiers |= this.annotation(annotations);
      } else if (this.at("non") && this.text.startsWith("-sealed", this.end)) {
        this.seek(this.end + "-sealed".length);
      } else break;
    }
    this.annotations = annotations ?? NONE;
    return modifiers;
  }

  /** Reads what follows `@`, and returns the nullness that it states. */
  private annotation(names?: string[]): number {
    const name = simpleName(this.dottedName());
    names?.push(name);
    const { start } = this;
    if (this.at("(")) this.skipBalanced("(", ")");
    const nullness = NULLNESS.get(name) ?? 0;
    return nullness !== 0 && /\b(MAYBE|NEVER|UNKNOWN)\b/.test(this.text.slice(start, this.start)) ? 0 : nullness;
  }

  private typeAnnotations(): number {
    let nullness = 0;
    while (this.accept("@")) nullness |= this.annotation();
    return nullness;
  }

  private skipBalanced(opener: string, closer: string): void {
    let depth = 0;
    do {
      const token = this.take();
      if (token === opener) depth++;
      else if (token === closer) depth--;
    } while (depth > 0 && !this.at(""));
  }

  dottedName(): string {
    let name = this.isWord ? this.take() : "";
    while (this.accept(".") && this.isWord) name += `.${this.take()}`;
    return name;
  }

  type(depth = 0): TypeSyntax {
    let nullness = this.typeAnnotations();
    if (this.accept("?") && !this.accept("extends") && !this.accept("super")) return WILDCARD;
    this.typeAnnotations();
    let name = "";
    let args: readonly TypeSyntax[] = NONE;
    while (this.isWord) {
      name += this.take();
      args = this.at("<") ? this.typeArguments(depth) : NONE;
      if (this.text.startsWith("..", this.start) || !this.accept(".")) break;
      name += ".";
      nullness |= this.typeAnnotations();
    }
    nullness |= this.typeAnnotations();
    const dimensions = this.dimensions();
    this.innerNullness = nullness;
    return { name, args, dimensions };
  }

  private typeArguments(depth: number): readonly TypeSyntax[] {
    if (depth >= MAX_TYPE_DEPTH) {
      this.skipBalanced("<", ">");
      return NONE;
    }
    this.take();
    const args = this.at(">") ? NONE : this.types(",", depth + 1);
    this.accept(">");
    return args;
  }

  types(separator = ",", depth = 0): TypeSyntax[] {
    const types = [this.type(depth)];
    while (this.accept(separator)) types.push(this.type(depth));
    return types;
  }

  dimensions(): number {
    let dimensions = 0;
    while (this.at("[") && this.peek() === "]") {
      this.take();
      this.take();
      this.typeAnnotations();
      dimensions++;
    }
    return dimensions;
  }

  /** The modifiers of a declaration whose type, just read, is `type`. */
  withNullness(modifiers: number, type: TypeSyntax): number {
    const ofElements = this.annotatesTypes && type.dimensions > 0;
    return (ofElements ? modifiers & ~(NULLABLE | NON_NULL) : modifiers) | this.innerNullness;
  }

  typeParameters(): readonly TypeParameter[] {
    if (!this.accept("<")) return NONE;
    const parameters: TypeParameter[] = [];
    do {
      this.typeAnnotations();
      if (this.isWord) parameters.push({ name: this.take(), bounds: this.accept("extends") ? this.types("&") : [] });
    } while (this.accept(","));
    this.accept(">");
    return parameters;
  }

  /** Names may be left out, as they are in the library table. */
  parameters(): readonly ParameterOutline[] {
    this.varargs = false;
    if (!this.accept("(") || this.accept(")")) return NONE;
    const parameters: ParameterOutline[] = [];
    do {
      let modifiers = this.modifiers();
      const type = this.type();
      modifiers = this.withNullness(modifiers, type);
      if (this.text.startsWith("...", this.start)) {
        this.varargs = true;
        modifiers &= ~(NULLABLE | NON_NULL);
        this.seek(this.start + 3);
      }
      const name = this.dottedName();
      if (simpleName(name) === "this") continue;
      parameters.push({ name, type: withDimensions(type, this.dimensions() + (this.varargs ? 1 : 0)), modifiers });
    } while (this.accept(","));
    this.accept(")");
    return parameters;
  }

  /** Reads from `class`, `interface`, `enum` or `record` up to the opening brace, or nothing if no class starts here. */
  classHeader(): ClassHeader | undefined {
    const { token: kind, start } = this;
    if (kind !== "class" && kind !== "interface" && kind !== "enum" && kind !== "record") return undefined;
    this.take();
    if (this.isWord) {
      const offset = this.start;
      const name = this.take();
      const typeParameters = this.typeParameters();
      const hasComponents = this.at("(");
      const components = this.parameters();
      const supertypes = this.accept("extends") ? this.types() : [];
      if (this.accept("implements")) supertypes.push(...this.types());
      if (this.accept("permits")) this.types();
      if (this.at("{") && hasComponents === (kind === "record")) {
        return { kind, name, offset, typeParameters, supertypes, components };
      }
    }
    this.seek(start);
    return undefined;
  }
}
