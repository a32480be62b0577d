import type { Language } from "../../ir/ir.js";
import { atomsOf, type Formula, isTemporal, substitute } from "../../logic/formula.js";
import { FormulaError, parseFormula } from "../../logic/parse.js";
import { PROPOSITIONS, type Proposition } from "../../model/propositions.js";
import { didYouMean } from "../../project/nearest-name.js";
import type { Rule, RuleExample } from "../rule.js";
import { compileCalls, compileOperand, needsJava } from "./compile-calls.js";
import type { CompiledEvent, CompiledRule } from "./compiled.js";
import type { WrittenRule } from "./schema.js";
import type { Site } from "./site.js";

/** These name sets of rules in a selection. */
const RESERVED_IDS = ["all", "default"];
const PLACEHOLDERS = ["subject", "other", "function"];
const PLACEHOLDER = /\{(\w+)\}/g;
const OF_VARIABLES: readonly string[] = ["def", "use", "test", "deref"] satisfies Proposition[];
const OF_FUNCTIONS: readonly string[] = ["entry", "exit", "statement"] satisfies Proposition[];
/** These only narrow another proposition, and say nothing about the subject. */
const QUALIFIERS: readonly string[] = ["macro", "computed", "throw", "failure"] satisfies Proposition[];

function checkPropositionName(name: string, site: Site): void {
  try {
    const formula = parseFormula(name);
    if (formula.kind === "atom" && formula.name === name) return;
  } catch (error) {
    if (!(error instanceof FormulaError)) throw error;
  }
  throw site.error(`a formula could not name '${name}'; use a word of letters, digits and '_' that is no operator`);
}

function compileEvents(written: WrittenRule, languages: Language[], site: Site): CompiledEvent[] {
  const hasJava = languages.includes("java");
  return Object.entries(written.events ?? {}).flatMap(([name, alternatives]) => {
    checkPropositionName(name, site.key(name));
    return site.items(name, alternatives).map(([event, eventSite]) => {
      const calls = compileCalls(event, eventSite);
      if (!hasJava && (calls.some(needsJava) || event.subject === "receiver")) {
        throw eventSite.error(`event '${name}' describes a Java method, but 'languages' does not include java`);
      }
      if (event.subject === undefined) return { name, calls };
      const subject = compileOperand(event.subject, eventSite.at("subject"));
      if (subject.rest) throw eventSite.at("subject").error("an event's subject is one value; list an event for each");
      return { name, calls, subject };
    });
  });
}

/** Parses a rule's formulas. A definition sees those before it; it and an event may shadow a built-in proposition. */
function compileFormulas(written: WrittenRule, site: Site): Pick<Rule, "at" | "violation"> {
  const events = Object.keys(written.events ?? {});
  const defined = Object.keys(written.define ?? {});
  const definitions = new Map<string, Formula>();

  function compile(text: string, formulaSite: Site): Formula {
    let formula: Formula;
    try {
      formula = parseFormula(text);
    } catch (error) {
      throw error instanceof FormulaError ? formulaSite.error(error.message, error.offset) : error;
    }
    const known = [...events, ...definitions.keys(), ...Object.keys(PROPOSITIONS)];
    for (const { name, offset } of atomsOf(formula)) {
      if (known.includes(name)) continue;
      if (defined.includes(name)) throw formulaSite.error(`'${name}' is used before it is defined`, offset);
      const hint = didYouMean(name, known) || "; it is neither built in nor one of the rule's events";
      throw formulaSite.error(`unknown proposition '${name}'${hint}`, offset);
    }
    return substitute(formula, definitions);
  }

  for (const [name, text] of Object.entries(written.define ?? {})) {
    const nameSite = site.at("define").key(name);
    checkPropositionName(name, nameSite);
    if (events.includes(name)) throw nameSite.error(`'${name}' is already one of the rule's events`);
    definitions.set(name, compile(text, site.at("define", name)));
  }
  const at = compile(written.at, site.at("at"));
  if (isTemporal(at)) throw site.at("at").error("'at' describes one state; temporal operators belong in 'violation'");
  return { at, violation: compile(String(written.violation), site.at("violation")) };
}

function subjectOf(proposition: string, events: readonly CompiledEvent[]): Rule["subject"] {
  const own = events.filter(({ name }) => name === proposition);
  if (own.length > 0) return own.some(({ subject }) => subject) ? "value" : "function";
  if (OF_VARIABLES.includes(proposition)) return "variable";
  return OF_FUNCTIONS.includes(proposition) ? "function" : "value";
}

function defaultSubject(at: Formula, events: readonly CompiledEvent[]): Rule["subject"] {
  const names = atomsOf(at)
    .map(({ name }) => name)
    .filter((name) => !QUALIFIERS.includes(name));
  const subjects = new Set(names.map((name) => subjectOf(name, events)));
  return subjects.size === 1 ? [...subjects][0] : "value";
}

function checkMessage(message: string, site: Site): void {
  for (const { 1: name, index } of message.matchAll(PLACEHOLDER)) {
    if (PLACEHOLDERS.includes(name)) continue;
    const hint = didYouMean(name, PLACEHOLDERS) || "; a message may hold {subject}, {other} and {function}";
    throw site.error(`unknown placeholder '{${name}}'${hint}`, index);
  }
}

function summaryFrom(message: string, subject: Rule["subject"]): string {
  const words: Record<string, string> = { subject: `a ${subject}`, other: "another", function: "a function" };
  return message.replace(PLACEHOLDER, (_, name) => words[name]).replace(/^a /, "A ");
}

function compileExamples(written: WrittenRule, languages: Language[], ruleSite: Site): RuleExample[] {
  return ruleSite.items("examples", written.examples).flatMap(([example, site]) => {
    if (!example.bad && !example.good) throw site.error("an example needs 'bad' or 'good' code");
    if (!example.language && languages.length > 1) throw site.error("'language' is missing, and the rule has two");
    const language = example.language ?? languages[0];
    if (!languages.includes(language)) throw site.at("language").error(`the rule's 'languages' lack ${language}`);
    return (["bad", "good"] as const).flatMap((verdict) => {
      const code = example[verdict];
      if (code === undefined) return [];
      // The position is that of the first character, which blank lines may precede.
      const text = code.replace(/^\s*\n/, "");
      return [{ verdict, language, code: text, line: site.at(verdict).position().line }];
    });
  });
}

export function compileRule(written: WrittenRule, site: Site): CompiledRule {
  if (RESERVED_IDS.includes(written.id)) {
    throw site.at("id").error(`'${written.id}' stands for a set of rules; choose another id`);
  }
  const languages = [...new Set<Language>([written.languages ?? (["c", "java"] as const)].flat())];
  const events = compileEvents(written, languages, site.at("events"));
  const { at, violation } = compileFormulas(written, site);
  const subject = written.subject ?? defaultSubject(at, events);
  if (written.direction === "backward" && subject !== "variable" && subject !== "function") {
    throw site
      .at("direction")
      .error(`'backward' needs the subject variable or function, and this rule's is ${subject}`);
  }
  if (written.join && subject !== "value") {
    throw site.at("join").error(`'join' needs the subject value, and this rule's is ${subject}`);
  }
  checkMessage(written.message, site.at("message"));
  const message = written.message.trim();
  const summary = (written.summary ?? summaryFrom(message, subject)).trim().replace(/\s+/g, " ");
  return {
    id: written.id,
    overrides: written.override ?? false,
    position: site.at("id").position(),
    languages,
    severity: written.severity ?? "warning",
    enabledByDefault: written.enabled ?? true,
    cwe: [written.cwe ?? []].flat().map((cwe) => Number(String(cwe).replace("CWE-", ""))),
    summary,
    explanation: written.explanation?.trim() ?? summary,
    message,
    subject,
    events,
    at,
    violation,
    source: { at: written.at.trim(), violation: String(written.violation).trim(), define: written.define ?? {} },
    report: written.report ?? "end",
    direction: written.direction ?? "forward",
    ...(written.join && { join: written.join }),
    examples: compileExamples(written, languages, site),
  };
}
