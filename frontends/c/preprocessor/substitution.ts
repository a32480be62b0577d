import { lex, type Token } from "./lexer.js";
import type { MacroBody } from "./macro.js";
import type { NameTable } from "./names.js";

/** One use of a macro. */
export interface Invocation {
  body: MacroBody;
  /** Has the place, clock and macro that the body's tokens take on. */
  site: Token;
  arguments: Token[][];
  /** The argument with its own macros expanded. */
  expanded(parameter: number): Token[];
}

/** A macro's body with its arguments put in and `#`, `##` and `__VA_OPT__` applied, ready to be rescanned. */
export function substitute(invocation: Invocation, names: NameTable, limit: number): Token[] {
  const { tokens, parameterAt, plain } = invocation.body;
  if (!plain) return substituteWithOperators(invocation, 0, tokens.length, names, limit);
  const out: Token[] = [];
  for (let at = 0; at < tokens.length && out.length <= limit; at++) {
    if (parameterAt[at] < 0) out.push(tokens[at].movedTo(invocation.site));
    else append(out, invocation.expanded(parameterAt[at]), tokens[at].spaced);
  }
  return out;
}

function append(out: Token[], tokens: Token[], spaced: boolean): void {
  for (let at = 0; at < tokens.length; at++) out.push(at === 0 ? tokens[0].withSpacing(spaced) : tokens[at]);
}

function substituteWithOperators(use: Invocation, from: number, to: number, names: NameTable, limit: number): Token[] {
  const { tokens, parameterAt, parameterCount, variadic } = use.body;
  const variadicParameter = variadic ? parameterCount - 1 : -2;
  const out: Token[] = [];
  let pasting = false;
  let leftIsEmpty = true;
  for (let at = from; at < to && out.length <= limit; at++) {
    const token = tokens[at];
    if (token.text === "##") {
      pasting = true;
      continue;
    }
    const quoting = token.text === "#" && parameterCount >= 0 && at + 1 < to;
    if (quoting) at++;
    const parameter = parameterAt[at];
    let operand: Token[];
    if (variadic && tokens[at].text === "__VA_OPT__" && from === 0) {
      const close = closingParenthesis(tokens, at + 1);
      const present = use.expanded(variadicParameter).length > 0;
      operand = present ? substituteWithOperators(use, at + 2, close, names, limit) : [];
      at = close;
    } else if (parameter < 0) operand = [tokens[at].movedTo(use.site)];
    else if (quoting || pasting || tokens[at + 1]?.text === "##") operand = use.arguments[parameter];
    else operand = use.expanded(parameter);
    if (quoting) operand = [use.site.replacedBy("string", quoted(operand))];

    const left: Token | undefined = pasting && !leftIsEmpty ? out.at(-1) : undefined;
    if (left?.text === "," && parameter === variadicParameter) {
      // GNU C: `, ## __VA_ARGS__` drops the comma when there is nothing to follow it.
      if (operand.length === 0) out.pop();
      append(out, operand, operand[0]?.spaced);
    } else if (left && operand.length > 0) {
      out.pop();
      append(out, paste(left, operand[0], use.site, names), left.spaced);
      for (let index = 1; index < operand.length; index++) out.push(operand[index]);
    } else append(out, operand, token.spaced);
    leftIsEmpty = operand.length === 0 && !left;
    pasting = false;
  }
  return out;
}

export function closingParenthesis(tokens: Token[], open: number): number {
  let depth = 0;
  for (let at = open; at < tokens.length; at++) {
    if (tokens[at].text === "(") depth++;
    else if (tokens[at].text === ")" && --depth === 0) return at;
  }
  return tokens.length;
}

/** Two tokens that do not make one stay two. */
function paste(left: Token, right: Token, site: Token, names: NameTable): Token[] {
  const text = left.text + right.text;
  const pasted = lex(text, 0, text.length, names);
  return pasted.length === 1 ? [pasted[0].movedTo(site)] : [left, right];
}

export function spelled(tokens: Token[]): string {
  return tokens.map((token, index) => (index > 0 && token.spaced ? ` ${token.text}` : token.text)).join("");
}

function quoted(tokens: Token[]): string {
  return `"${spelled(tokens).replace(/["\\]/g, "\\$&")}"`;
}
