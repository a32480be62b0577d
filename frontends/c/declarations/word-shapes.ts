import type { Name } from "../preprocessor/names.js";
import type { Scope } from "./scope.js";
import type { TokenList } from "./token-list.js";

/** Guesses, from spelling and neighbours, at the part played by words that a missing header would have defined. */

const UPPER_CASE = /^_*[A-Z][A-Z\d_]+$/;
const TYPE_LIKE = /_(?:t|type|T)$|Ptr$|^(?:__)?[us](?:8|16|32|64)$|^[A-Z]\w*[a-z]/;

export function isUpperCase(word: string): boolean {
  return UPPER_CASE.test(word);
}

export function looksLikeAttribute(word: string): boolean {
  return word.startsWith("__") || isUpperCase(word);
}

export function startsSpecifiers(list: TokenList, at: number): boolean {
  const keyword = list.keyword(at);
  return (
    keyword === "type" || keyword === "tag" || keyword === "qualifier" || keyword === "storage" || keyword === "typeof"
  );
}

/** Whether the group at `open` holds parameter declarations and not a macro's arguments or an expression. */
export function holdsParameters(list: TokenList, open: number, scope: Scope): boolean {
  const first = list.identifier(open + 1);
  if (!first) return list.text(open + 1) === ")" || list.text(open + 1) === "..." || startsSpecifiers(list, open + 1);
  return list.kind(open + 2) === "word" || list.text(open + 2) === "*" || scope.isTypedef(first);
}

/** Whether the group at `open` is a list of bare names, as in an old-style definition. */
export function holdsOnlyNames(list: TokenList, open: number, scope: Scope): boolean {
  let at = open;
  do {
    const name = list.identifier(at + 1);
    if (!name || scope.isTypedef(name)) return false;
    at += 2;
  } while (list.text(at) === ",");
  return list.text(at) === ")";
}

/** Whether the identifier at `at`, which follows a type, is what is being declared, and no attribute or type. */
export function isDeclaredName(list: TokenList, at: number, scope: Scope): boolean {
  const next = afterAttributes(list, at + 1);
  const text = list.text(next);
  if (text === "(") {
    if (list.text(next + 1) === "*") return false;
    if (holdsParameters(list, next, scope) && list.text(list.after(next)) !== "*") return true;
    const follower = list.after(next);
    if (list.text(follower) === "*" || list.text(follower) === "(") return false;
    if (list.kind(follower) !== "word" || !looksLikeAttribute(list.text(at))) return true;
    return list.keyword(follower) === "attribute" || declaresOldStyle(list, next, scope);
  }
  if (text === "*" || startsSpecifiers(list, next)) return false;
  if (!list.identifier(next)) return true;
  if (!looksLikeAttribute(text) || (looksLikeAttribute(list.text(at)) && !text.startsWith("__"))) return false;
  // An attribute may follow the name, but nothing of the declarator follows that.
  const typesFunction = TYPE_LIKE.test(list.text(at)) && text.startsWith("__") && /[A-Z]/.test(text);
  let end = next;
  while (list.identifier(end)) {
    if (!looksLikeAttribute(list.text(end))) return false;
    if (list.text(end + 1) === "(" && (typesFunction || holdsParameters(list, end + 1, scope))) return false;
    end = list.afterParentheses(end + 1);
  }
  return list.text(end) !== "*" && !startsSpecifiers(list, end);
}

/** Whether the names at `open` are followed by a declaration of one of them. */
export function declaresOldStyle(list: TokenList, open: number, scope: Scope): boolean {
  if (!holdsOnlyNames(list, open, scope)) return false;
  const close = list.after(open) - 1;
  if (list.kind(close + 1) !== "word") return false;
  const names = new Set(list.tokens.slice(open + 1, close).map((token) => token.name));
  for (let at = close + 2; at < list.length && !";{=,".includes(list.text(at)); at++) {
    const name = list.identifier(at);
    if (name && list.text(at + 1) === "(") return false;
    if (name && names.has(name)) return true;
  }
  return false;
}

export function afterAttributes(list: TokenList, from: number): number {
  let at = from;
  for (;;) {
    if (list.keyword(at) === "attribute") at = list.afterParentheses(at + 1);
    else if (list.text(at) === "[" && list.text(at + 1) === "[") at = list.after(at);
    else return at;
  }
}

/** Skips the stars of a declarator, and their qualifiers. */
function afterStars(list: TokenList, from: number): number {
  let at = from;
  while (list.text(at) === "*" || list.keyword(at) === "qualifier") at++;
  return at;
}

function isPointerToFunction(list: TokenList, open: number): boolean {
  return list.text(open) === "(" && list.text(open + 1) === "*" && list.text(list.after(open)) === "(";
}

/** Whether the tokens from `at` up to a `)` or `,` can only be a type name. */
export function startsTypeName(list: TokenList, at: number, scope: Scope): boolean {
  const name = list.identifier(at);
  if (!name) return startsSpecifiers(list, at) || list.keyword(at) === "attribute";
  const entity = scope.lookup(name);
  if (entity) return entity.kind === "typedef";
  if (list.identifier(at + 1)) return list.kind(list.afterParentheses(at + 2)) !== "string";
  if (startsSpecifiers(list, at + 1) || (isPointerToFunction(list, at + 1) && list.text(at + 3) === ")")) return true;
  const stars = isUpperCase(name.text) ? list.afterParentheses(at + 1) : at + 1;
  const end = afterStars(list, stars);
  return end > stars && (list.text(end) === ")" || list.text(end) === ",");
}

/** Whether the parenthesis at `open`, where an operand is due, starts a cast or a compound literal. */
export function isCast(list: TokenList, open: number, scope: Scope): boolean {
  if (startsTypeName(list, open + 1, scope)) return true;
  const name = list.identifier(open + 1);
  if (!name || scope.lookup(name)) return false;
  if (list.text(open + 2) === "[") return list.text(list.after(open)) === "{";
  if (list.text(open + 2) !== ")") return false;
  const next = open + 3;
  if (list.kind(next) !== "punctuation") return list.kind(next) !== undefined;
  switch (list.text(next)) {
    case "~":
    case "!":
    case "{":
      return true;
    case "(":
      return name.modelled !== true && list.text(next + 1) !== ")" && list.items(next).length === 1;
    case "++":
    case "--":
      return list.kind(next + 1) === "word";
    case "*":
    case "&":
    case "-":
    case "+":
      // Only macros put a lone value in parentheses.
      return (
        looksLikeType(name, scope) ||
        (!list.tokens[open].macro && !(list.tokens[next].spaced && list.tokens[next + 1]?.spaced))
      );
    default:
      return false;
  }
}

function looksLikeType(name: Name, scope: Scope): boolean {
  return scope.file.presumedTypes.has(name) || TYPE_LIKE.test(name.text);
}

/** Whether the statement at `at` is a declaration. */
export function startsDeclaration(list: TokenList, at: number, scope: Scope): boolean {
  const name = list.identifier(at);
  if (!name) return startsSpecifiers(list, at);
  const next = list.text(at + 1);
  const beforeWord = list.kind(at + 1) === "word";
  if (!beforeWord && next !== "*" && next !== "(") return false;
  if (beforeWord) return list.keyword(at + 1) !== "statement" && list.kind(list.afterParentheses(at + 2)) !== "string";
  const entity = scope.lookup(name);
  if (entity) return entity.kind === "typedef";
  if (isPointerToFunction(list, at + 1)) return true;
  // `STACK_OF(item) *items;` has a macro for its type.
  const stars = list.afterParentheses(at + 1);
  const declared = afterStars(list, stars);
  const candidate = list.identifier(declared);
  if (next === "*") return candidate !== undefined || list.text(declared) === "(";
  if (!candidate || !isUpperCase(name.text) || scope.lookup(candidate)) return false;
  return "=;,[".includes(list.text(declared + 1));
}

/** `O_RDONLY`, `BadValue` and `kMaxDepth` are written as constants are. */
export function looksLikeConstant(word: string): boolean {
  return /^(?:_*[A-Z]|k[A-Z])/.test(word);
}
