import { evaluateCondition } from "../declarations/static-expression.js";
import { TokenList } from "../declarations/token-list.js";
import { Expander } from "./expander.js";
import type { Token } from "./lexer.js";
import type { Macro } from "./macro.js";
import type { Name } from "./names.js";
import type { Part } from "./source-file.js";
import { spelled } from "./substitution.js";

/** The outcome of a conditional directive, which stands for as long as the names it consulted mean the same. */
export interface ConditionMemo {
  holds: boolean;
  consulted: Name[];
  /** What each of them meant. */
  meanings: (Macro | undefined)[];
  /** The condition after expansion. */
  tokens: Token[];
}

export interface ConditionContext {
  macroOf(name: Name): Macro | undefined;
  /** `header` is spelt with its quotes or angle brackets. */
  hasInclude(header: string, directive: Part): boolean;
}

/** Evaluates the expression of an `#if` or `#elif`. One that is malformed is false. */
export function evaluateDirective(directive: Part, context: ConditionContext): ConditionMemo {
  const memo = directive.condition;
  return memo && stillStands(memo, context) ? memo : evaluateAnew(directive, context);
}

function evaluateAnew(directive: Part, context: ConditionContext): ConditionMemo {
  const consulted = new Map<Name, Macro | undefined>();
  let repeatable = true;
  const macroFor = (name: Name): Macro | undefined => {
    if (name.text === "defined" || name.text.startsWith("__has_include")) return undefined;
    const macro = context.macroOf(name);
    consulted.set(name, macro);
    return macro;
  };
  const operator = (token: Token, next: () => Token | undefined): Token | undefined => {
    let holds: boolean;
    if (token.text === "defined") {
      const name = operand(next)[0]?.name;
      holds = name !== undefined && (macroFor(name) !== undefined || name.text.startsWith("__has_include"));
    } else if (token.text.startsWith("__has_include")) {
      repeatable = false;
      holds = context.hasInclude(spelled(operand(next)), directive);
    } else return undefined;
    return token.replacedBy("number", holds ? "1" : "0");
  };
  const { names, text } = directive.source;
  const lineAt = (offset: number): number => text.slice(0, offset).split("\n").length;
  const tokens = new Expander(names, { macroFor, operator, lineAt }).expand(directive.tokens(0));
  const outcome = {
    holds: evaluateCondition(new TokenList(tokens)),
    consulted: [...consulted.keys()],
    meanings: [...consulted.values()],
    tokens,
  };
  if (repeatable) directive.condition = outcome;
  return outcome;
}

function stillStands({ consulted, meanings }: ConditionMemo, context: ConditionContext): boolean {
  for (let at = 0; at < consulted.length; at++) if (context.macroOf(consulted[at]) !== meanings[at]) return false;
  return true;
}

/** One token, or those in parentheses. */
function operand(next: () => Token | undefined): Token[] {
  const first = next();
  if (first?.text !== "(") return first ? [first] : [];
  const tokens: Token[] = [];
  for (let token = next(); token && token.text !== ")"; token = next()) tokens.push(token);
  return tokens;
}
