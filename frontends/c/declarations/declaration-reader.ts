import { LIMITS, nestingFault, SourceFault } from "../limits.js";
import type { Name } from "../preprocessor/names.js";
import { type Attribute, hasAttribute, readAttributes, readAttributeWord, UNWATCHED } from "./attributes.js";
import { Scope } from "./scope.js";
import { evaluate } from "./static-expression.js";
import { readTagged } from "./tagged-types.js";
import type { TokenList } from "./token-list.js";
import {
  arrayOf,
  BOOLEAN,
  type CType,
  decayed,
  FLOAT,
  functionType,
  INT,
  integerType,
  type Parameter,
  pointerTo,
  type Signature,
  UNKNOWN,
  unknownNamed,
  VOID,
} from "./types.js";
import {
  declaresOldStyle,
  holdsOnlyNames,
  holdsParameters,
  isDeclaredName,
  looksLikeAttribute,
  startsSpecifiers,
  startsTypeName,
} from "./word-shapes.js";

export interface Specifiers {
  type: CType;
  storage: "typedef" | "static" | "extern" | undefined;
  constant: boolean;
  volatile: boolean;
  /** `__auto_type`: the initialiser gives the type. */
  inferred: boolean;
  attributes: Attribute[];
}

export interface Declarator {
  name: Name | undefined;
  /** The index of the name. */
  at: number;
  type: CType;
  /** Of the declared object itself, not of what it points to. */
  constant: boolean;
  volatile: boolean;
  /** Those of the specifiers too. */
  attributes: Attribute[];
  /** The index of the last parameter list that applies to the name, or -1. */
  parametersAt: number;
}

/** Reads the specifiers and declarators of declarations, in headers, at file level and in functions alike. */
export class DeclarationReader {
  constructor(
    readonly list: TokenList,
    readonly scope: Scope,
    public at: number,
  ) {}

  get text(): string {
    return this.list.text(this.at);
  }

  accept(text: string): boolean {
    if (this.text !== text) return false;
    this.at++;
    return true;
  }

  /** Runs a reader that may come back here, within the limit on nesting. */
  nested<T>(read: () => T): T {
    const { file } = this.scope;
    if (file.depth >= LIMITS.nesting) throw nestingFault(this.list.offset(this.at));
    file.depth++;
    try {
      return read();
    } finally {
      file.depth--;
    }
  }

  /** `typeIsDue` says that a lone unknown word is a type, as in a cast, and not a name of the implicit type `int`. */
  specifiers(typeIsDue: boolean): Specifiers {
    const { list, scope } = this;
    const result: Specifiers = {
      type: INT,
      storage: undefined,
      constant: false,
      volatile: false,
      inferred: false,
      attributes: [],
    };
    let words = "";
    let named: CType | undefined;
    /** An unknown word, which is the type unless a better one follows. */
    let presumed = -1;
    for (;;) {
      const { at, text } = this;
      const keyword = list.keyword(at);
      const name = list.identifier(at);
      if (name) {
        const typed = words !== "" || named !== undefined;
        const entity = typed ? undefined : scope.lookup(name);
        if (entity?.kind === "typedef" && (presumed < 0 || !isDeclaredName(list, at, scope))) {
          named = entity.type;
          this.at++;
        } else if (typed || presumed >= 0 ? isDeclaredName(list, at, scope) : !typeIsDue && this.isUntypedName()) break;
        else if (typed || (presumed >= 0 && looksLikeAttribute(text))) this.skipUnknownWord(result.attributes);
        else {
          if (presumed >= 0) readAttributeWord(list, presumed, result.attributes);
          presumed = at;
          this.skipUnknownWord([]);
        }
      } else if (keyword === "type") {
        words += ` ${text}`;
        this.at++;
      } else if (keyword === "tag") named = this.nested(() => readTagged(this));
      else if (keyword === "typeof" || (text === "_Atomic" && list.text(at + 1) === "(")) named = this.typeOf();
      else if (keyword === "qualifier" || keyword === "storage") this.modifier(result);
      else if (!this.attributes(result.attributes)) break;
    }
    result.inferred = words === " __auto_type";
    if (named) result.type = named;
    else if (words) result.type = basicType(words);
    else if (presumed >= 0) {
      scope.file.presumedTypes.add(list.tokens[presumed].name as Name);
      result.type = unknownNamed(list.text(presumed));
    }
    if (presumed >= 0 && (named || words)) readAttributeWord(list, presumed, result.attributes);
    return result;
  }

  declarator(specifiers: Specifiers): Declarator {
    const { type, constant, volatile, attributes } = specifiers;
    const result: Declarator = {
      name: undefined,
      at: this.at,
      type,
      constant,
      volatile,
      attributes: [...attributes],
      parametersAt: -1,
    };
    this.derive(result);
    this.trailingAttributes(result);
    return result;
  }

  typeName(): CType {
    return this.declarator(this.specifiers(true)).type;
  }

  /** Whether the first word of a declaration is its name, as in `main() {` or `static count;`. */
  private isUntypedName(): boolean {
    const { list, at, scope } = this;
    return list.kind(at + 1) !== "word" && isDeclaredName(list, at, scope);
  }

  private skipUnknownWord(into: Attribute[]): void {
    const { list, at } = this;
    const end = readAttributeWord(list, at, into);
    // In `Result (*handler)(void)` and `Result (name)(void)` the parentheses are the declarator's.
    this.at = list.text(at + 2) === "*" || list.text(end) === "(" ? at + 1 : end;
  }

  private modifier(result: Specifiers): void {
    const { text } = this;
    if (text === "const") result.constant = true;
    else if (text === "volatile" || text === "_Atomic") result.volatile = true;
    else if (text === "typedef" || text === "static" || text === "extern") result.storage = text;
    else if (text === "_Noreturn") result.attributes.push({ name: "noreturn", arguments: -1 });
    this.at++;
  }

  private attributes(into: Attribute[]): boolean {
    const { at } = this;
    this.at = readAttributes(this.list, at, into);
    return this.at > at;
  }

  private typeOf(): CType {
    const { list, scope } = this;
    const open = this.at + 1;
    if (list.text(open) !== "(") throw list.fault(open);
    this.at = list.close(open) + 1;
    if (!startsTypeName(list, open + 1, scope)) return evaluate(list, open + 1, this.at - 1, scope).type;
    return this.nested(() => new DeclarationReader(list, scope, open + 1).typeName());
  }

  /** Applies a declarator to the type in `result`, from the outside in. */
  private derive(result: Declarator): void {
    const { list } = this;
    this.pointers(result);
    let inner = -1;
    const name = list.identifier(this.at);
    if (name) {
      result.name = name;
      result.at = this.at++;
      this.attributes(result.attributes);
    } else if (this.text === "(" && this.opensDeclarator()) {
      inner = this.at + 1;
      this.at = list.close(this.at) + 1;
    }
    this.suffixes(result);
    if (inner < 0) return;
    const end = this.at;
    this.at = inner;
    this.nested(() => this.derive(result));
    this.trailingAttributes(result);
    if (this.text !== ")") throw list.fault(this.at);
    this.at = end;
  }

  private pointers(result: Declarator): void {
    const { list } = this;
    for (;;) {
      const { text, at } = this;
      if (text === "*") {
        result.type = pointerTo(result.type);
        result.constant = result.volatile = false;
        this.at++;
      } else if (list.keyword(at) === "qualifier" || list.keyword(at) === "storage") {
        result.constant ||= text === "const";
        result.volatile ||= text === "volatile";
        this.at++;
      } else if (list.identifier(at) && !isDeclaredName(list, at, this.scope)) this.skipUnknownWord(result.attributes);
      else if (!this.attributes(result.attributes)) return;
    }
  }

  private opensDeclarator(): boolean {
    const { list, at, scope } = this;
    const first = list.text(at + 1);
    if (first === "*" || first === "(" || list.keyword(at + 1) === "attribute") return true;
    const name = list.identifier(at + 1);
    if (!name || scope.isTypedef(name)) return false;
    return list.text(list.after(at)) === "(" || !holdsParameters(list, at, scope);
  }

  private suffixes(result: Declarator): void {
    const { list, scope } = this;
    if (this.text !== "(" && this.text !== "[") return;
    const opens: number[] = [];
    while (this.text === "(" || (this.text === "[" && list.text(this.at + 1) !== "[")) {
      opens.push(this.at);
      this.at = list.close(this.at) + 1;
    }
    for (const open of opens.reverse()) {
      if (list.text(open) === "[") {
        const length = evaluate(list, open + 1, list.close(open), scope).constant;
        result.type = arrayOf(result.type, length === undefined ? undefined : Number(length));
        continue;
      }
      result.type = functionType(result.type, lazySignature(list, open, scope));
      result.parametersAt = open;
    }
  }

  private trailingAttributes({ attributes, parametersAt }: Declarator): void {
    const { list, scope } = this;
    if (parametersAt >= 0 && declaresOldStyle(list, parametersAt, scope)) return;
    for (;;) {
      const { at } = this;
      if (list.keyword(at) === "asm" || (list.identifier(at) && this.isTrailingAttribute()))
        this.at = readAttributeWord(list, at, attributes);
      else if (!this.attributes(attributes)) return;
    }
  }

  /** Words that run up to the end of the declarator are attributes; others start the next declaration. */
  private isTrailingAttribute(): boolean {
    const { list, scope } = this;
    let { at } = this;
    while (list.identifier(at) || list.keyword(at) === "attribute") {
      const hasParameters = list.text(at + 1) === "(" && holdsParameters(list, at + 1, scope);
      if (scope.isTypedef(list.identifier(at)) || (hasParameters && !looksLikeAttribute(list.text(at)))) return false;
      at = list.afterParentheses(at + 1);
    }
    return list.text(at) !== "*" && !startsSpecifiers(list, at);
  }
}

const BASIC_TYPES = new Map<string, CType>();

function basicType(words: string): CType {
  let type = BASIC_TYPES.get(words);
  if (!type) {
    const bits = words.includes("char") ? 8 : words.includes("short") ? 16 : words.includes("long") ? 64 : 32;
    if (words.includes("void")) type = VOID;
    else if (words.includes("_Bool")) type = BOOLEAN;
    else if (words.includes("__auto_type")) type = UNKNOWN;
    else type = /float|double/.test(words) ? FLOAT : integerType(bits, words.includes("unsigned"));
    BASIC_TYPES.set(words, type);
  }
  return type;
}

export function asParameter({ name, at, type, volatile, attributes }: Declarator): Parameter {
  return { name, at, type: decayed(type), volatile: volatile || hasAttribute(attributes, UNWATCHED) };
}

function readSignature(list: TokenList, open: number, outer: Scope): Signature {
  const signature: Signature = { parameters: [], variadic: false };
  const scope = new Scope(outer);
  const onlyNames = holdsOnlyNames(list, open, scope);
  for (const [from] of list.items(open)) {
    if (list.text(from) === "...") {
      signature.variadic = true;
      continue;
    }
    let parameter: Parameter = {
      name: onlyNames ? list.identifier(from) : undefined,
      at: from,
      type: UNKNOWN,
      volatile: false,
    };
    try {
      const reader = new DeclarationReader(list, scope, from);
      if (!onlyNames) {
        const specifiers = reader.specifiers(true);
        parameter = asParameter(reader.declarator(specifiers));
        parameter.readOnly = specifiers.constant && parameter.type.kind === "pointer";
      }
    } catch (error) {
      // A parameter that cannot be read still takes up its position.
      if (!(error instanceof SourceFault)) throw error;
    }
    if (parameter.type.kind !== "void") signature.parameters.push(parameter);
  }
  return signature;
}

function lazySignature(list: TokenList, open: number, scope: Scope): () => Signature {
  let signature: Signature | undefined;
  return () => (signature ??= readSignature(list, open, scope));
}
