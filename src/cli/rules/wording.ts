import type { Language } from "../../ir/ir.js";
import type { Rule } from "../../rules/rule.js";

export const LANGUAGE_NAMES: Record<Language, string> = { c: "C", java: "Java" };

export function languagesOf(rule: Rule): string {
  return rule.languages.map((language) => LANGUAGE_NAMES[language]).join(", ");
}

/** What decides a rule's findings, a key a line. */
export function formulaOf(rule: Rule): string {
  const { at, violation, define } = rule.source;
  const rows = [
    ["subject", rule.subject],
    ...(rule.direction === "backward" ? [["direction", rule.direction]] : []),
    ...(rule.join ? [["join", rule.join]] : []),
    ...Object.entries(define).map(([name, text]) => ["define", `${name} = ${text.trim()}`]),
    ["at", at],
    ["violation", violation],
  ];
  return rows.map(([key, text]) => `${key}:`.padEnd(11) + text).join("\n");
}
