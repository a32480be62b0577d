import { isWordCharacter } from "../../src/project/word-characters.js";
import {
  blankEnd,
  commentEnd,
  directiveEnd,
  HASH,
  SLASH,
  SPACE,
  startsDirective,
  stepOver,
  wordEnd,
} from "./characters.js";

/** Hears what raw text seems to declare, in all its conditional branches. Arguments are offsets. */
export interface OutlineListener {
  /** A word that may be declared by the declaration that begins at `declaration`. Some are not. */
  name?(start: number, end: number, declaration: number, isTag: boolean): void;
  /** `hasType` says that the name is followed by parameters with types, as a macro's would not be. */
  functionStart?(nameStart: number, nameEnd: number, hasType: boolean): void;
  functionEnd?(end: number): void;
}

/** Finds top-level declarations by their shape, without tokens or macros. */
export function outline(text: string, listener: OutlineListener): void {
  new Outliner(text, listener).run();
}

const OPEN_BRACE = 123;
const CLOSE_BRACE = 125;
const BODY_STOP = /[{}/"'#]/g;
/** What tells parameters from a macro's arguments: nothing, `void`, or a type before a name. */
const PARAMETERS = /\(\s*(?:\)|void\b|[A-Za-z_]\w*(?:\s+[A-Za-z_*(]|\*))/y;
const ATTRIBUTE_LIKE = /__|[A-Z_][A-Z\d_]+\b/y;
/** Words that end a declarator, or take arguments that are no parameters. */
const ATTRIBUTES_TO_END = new RegExp(
  String.raw`\w+(?:\s+(?:__|[A-Z])\w*){0,3}\s*(?:[;,=]|(?!${PARAMETERS.source})\()`,
  "y",
);
const BLANK_LINE = /[ \t]*\n[ \t]*\n/y;
const NEVER_TRUE = /\s*0\b/y;

/** How much a word before a parenthesis looks like the name of a function. */
enum Likeness {
  None,
  Bare,
  AfterType,
  WithParameters,
}

/** What a conditional's next branch starts from again. */
interface Position {
  /** Open braces of structs, unions and enums. */
  records: number;
  /** Open braces of a function body or an initialiser. */
  skipped: number;
  parentheses: number;
  declaration: number;
  inFunction: boolean;
  assigned: boolean;
}

/** A spread would give the copy a shape of its own, which slows all that reads positions. */
function copyOf({ records, skipped, parentheses, declaration, inFunction, assigned }: Position): Position {
  return { records, skipped, parentheses, declaration, inFunction, assigned };
}

class Outliner {
  private position: Position = {
    records: 0,
    skipped: 0,
    parentheses: 0,
    declaration: -1,
    inFunction: false,
    assigned: false,
  };
  private readonly conditionals: { before: Position; dead: boolean }[] = [];
  /** The last token: `w` for a word, else its first character. */
  private previous = ";";
  private nameStart = -1;
  private nameEnd = -1;
  private likeness = Likeness.None;
  private wordsSinceTag = -1;
  private inEnum = false;

  constructor(
    private readonly text: string,
    private readonly listener: OutlineListener,
  ) {}

  run(): void {
    const { text } = this;
    let at = 0;
    while (at < text.length) {
      if (this.position.skipped > 0) {
        at = this.skipBody(at);
        continue;
      }
      const code = text.charCodeAt(at);
      if (code <= SPACE) at++;
      else if (isWordCharacter(code)) at = this.word(at);
      else if (code === HASH) at = this.directive(at);
      else if (code === SLASH) at = Math.max(commentEnd(text, at), at + 1);
      else {
        this.punctuation(text[at], at);
        at = stepOver(text, at, code);
      }
    }
    if (this.position.inFunction) this.listener.functionEnd?.(text.length);
  }

  private skipBody(from: number): number {
    const { text, position } = this;
    BODY_STOP.lastIndex = from;
    while (BODY_STOP.test(text)) {
      const at = BODY_STOP.lastIndex - 1;
      const code = text.charCodeAt(at);
      if (code === OPEN_BRACE) position.skipped++;
      else if (code === HASH) return this.directive(at);
      else if (code !== CLOSE_BRACE) BODY_STOP.lastIndex = stepOver(text, at, code);
      else if (--position.skipped === 0) {
        if (position.inFunction) this.listener.functionEnd?.(at + 1);
        if (!position.assigned) this.endDeclaration();
        this.previous = "}";
        return at + 1;
      }
    }
    return text.length;
  }

  private directive(at: number): number {
    const { text, conditionals } = this;
    if (!startsDirective(text, at)) return at + 1;
    const end = directiveEnd(text, at);
    const keyword = blankEnd(text, at + 1, end);
    if (text.startsWith("if", keyword)) {
      conditionals.push({ before: copyOf(this.position), dead: this.matches(NEVER_TRUE, keyword + 2) });
    } else if (text.startsWith("el", keyword)) {
      const open = conditionals.at(-1);
      if (open) {
        this.position = copyOf(open.before);
        open.dead = false;
      }
    } else if (text.startsWith("endif", keyword)) {
      const closed = conditionals.pop();
      if (closed?.dead) this.position = closed.before;
    }
    return end;
  }

  private word(start: number): number {
    const { text, position } = this;
    const end = wordEnd(text, start);
    if (position.declaration < 0) position.declaration = start;
    const next = blankEnd(text, end, text.length);
    const follower = next < text.length ? text[next] : "";
    if (this.isTagKeyword(start, end)) {
      if (position.parentheses === 0) {
        this.wordsSinceTag = 0;
        this.inEnum = end - start === "enum".length;
      }
    } else {
      if (this.wordsSinceTag >= 0 && position.parentheses === 0) this.wordsSinceTag++;
      if (this.listener.name && this.mayBeDeclared(follower, next))
        this.listener.name(start, end, position.declaration, follower === "{");
      if (position.records === 0 && !position.assigned) this.considerAsFunction(start, end, follower, next);
    }
    this.previous = "w";
    return next;
  }

  private isTagKeyword(start: number, end: number): boolean {
    const length = end - start;
    if (length < 4 || length > 6) return false;
    return this.text.startsWith(length === 6 ? "struct" : length === 5 ? "union" : "enum", start);
  }

  private mayBeDeclared(follower: string, next: number): boolean {
    const { records, parentheses, assigned } = this.position;
    if (follower === "{") return true;
    if (records > 0) return this.inEnum && parentheses === 0 && (this.previous === "{" || this.previous === ",");
    if (parentheses > 0) return parentheses === 1 && follower === ")" && this.parenthesisAfter(next) >= 0;
    if (assigned && this.previous !== ",") return false;
    if ("(;,=[#".includes(follower)) return true;
    return this.previous !== ";" && this.matches(ATTRIBUTE_LIKE, next) && this.matches(ATTRIBUTES_TO_END, next);
  }

  private considerAsFunction(start: number, end: number, follower: string, next: number): void {
    const { parentheses } = this.position;
    let list = follower === "(" ? next : -1;
    // `int (name)(void)` and `void (*name(int))(void)` hold the name in parentheses.
    if (parentheses === 1 && follower === ")" && this.previous === "(") list = this.parenthesisAfter(next);
    else if (parentheses > 1 || (parentheses === 1 && this.previous !== "*")) return;
    if (list < 0) return;
    const afterType = this.previous === "w" || this.previous === "*";
    let likeness = afterType ? Likeness.AfterType : Likeness.Bare;
    if (this.matches(PARAMETERS, list)) likeness = Likeness.WithParameters;
    if (likeness < this.likeness) return;
    const trailsName = this.previous === ")" && this.likeness > Likeness.Bare;
    if (trailsName && this.matches(ATTRIBUTE_LIKE, start)) return;
    this.nameStart = start;
    this.nameEnd = end;
    this.likeness = likeness;
  }

  private parenthesisAfter(at: number): number {
    const next = blankEnd(this.text, at + 1, this.text.length);
    return this.text.startsWith("(", next) ? next : -1;
  }

  private punctuation(character: string, at: number): void {
    const { position } = this;
    if (position.declaration < 0) position.declaration = at;
    if (character === "(") position.parentheses++;
    else if (character === ")") this.closeParenthesis(at);
    else if (character === "{") this.openBrace();
    else if (character === "}") {
      this.inEnum = false;
      this.wordsSinceTag = -1;
      if (position.records > 0) position.records--;
      else this.endDeclaration();
    } else if (position.records === 0 && position.parentheses === 0) {
      if (character === ";") this.endDeclaration();
      else if (character === "=") position.assigned = true;
      else if (character === "*") this.wordsSinceTag = -1;
    } else if (character === ";") this.inEnum = false;
    this.previous = character;
  }

  private closeParenthesis(at: number): void {
    const { position } = this;
    position.parentheses = Math.max(position.parentheses - 1, 0);
    // Uses of macros with no semicolon, and then a blank line, are no part of the next declaration.
    const afterMacros = position.parentheses + position.records === 0 && this.likeness === Likeness.Bare;
    if (afterMacros && this.matches(BLANK_LINE, at + 1)) position.declaration = -1;
  }

  private openBrace(): void {
    const { position, previous, wordsSinceTag } = this;
    const opensRecord =
      wordsSinceTag >= 0 && (wordsSinceTag <= 1 || (previous === "w" && this.likeness < Likeness.WithParameters));
    if (position.records > 0 || position.parentheses > 0 || (opensRecord && !position.assigned)) position.records++;
    else if (previous === '"') this.endDeclaration();
    else {
      position.skipped = 1;
      // After a semicolon, the brace ends the parameter declarations of an old-style definition.
      const named = this.likeness > Likeness.None || (previous === ";" && this.nameStart >= 0);
      position.inFunction = named && !position.assigned;
      if (position.inFunction)
        this.listener.functionStart?.(this.nameStart, this.nameEnd, this.likeness === Likeness.WithParameters);
    }
  }

  private endDeclaration(): void {
    const { position } = this;
    position.declaration = -1;
    position.inFunction = false;
    position.assigned = false;
    this.likeness = Likeness.None;
    this.wordsSinceTag = -1;
    this.inEnum = false;
  }

  private matches(pattern: RegExp, at: number): boolean {
    pattern.lastIndex = at;
    return pattern.test(this.text);
  }
}
