import type { Strategy } from "../../checker/strategy.js";
import type { Language } from "../../ir/ir.js";
import { atomsOf } from "../../logic/formula.js";
import { begetsSubjects } from "../../model/subjects/track.js";

import type { Rule } from "../rule.js";
import { CallCheck } from "./call-check.js";
import { FlowCheck } from "./flow-check.js";
import { propositionsOf, type RuleCheck } from "./rule-check.js";
import { type Model, ValueCheck } from "./value-check.js";

/** Sorts the rules of one language into checks. Rules share machines where that adds nothing to any of them. */
export function planChecks(model: Model, rules: readonly Rule[], language: Language, strategy: Strategy): RuleCheck[] {
  const groups = new Map<string, { rules: Rule[]; make(members: Rule[]): RuleCheck }>();
  const add = (key: string, rule: Rule, make: (members: Rule[]) => RuleCheck): void => {
    const group = groups.get(key) ?? { rules: [], make };
    groups.set(key, group);
    group.rules.push(rule);
  };
  for (const rule of rules.filter(({ languages }) => languages.includes(language))) {
    const births = birthsOf(rule);
    const isOwn = rule.events.length > 0 || propositionsOf([rule]).has("block");
    if (rule.subject === "value" && births.length > 0) {
      // A value's machine stops where its rules are decided, so sharing would make a rule depend on the selection.
      for (const birth of births)
        add(`${birth} ${rule.id}`, rule, (members) => new ValueCheck(model, members, birth, strategy));
    } else if (rule.subject === "variable" || rule.direction === "backward") {
      add(
        `${rule.subject} ${isOwn ? rule.id : ""}`,
        rule,
        (members) => new FlowCheck(model.summaries, members, strategy),
      );
    } else {
      const subject = rule.subject === "global" ? "global" : "function";
      add(rule.id, rule, () => new CallCheck(model.summaries, { ...rule, subject }, strategy));
    }
  }
  return [...groups.values()].map(({ rules: members, make }) => make(members));
}

function birthsOf({ at, events }: Rule): string[] {
  return [...new Set(atomsOf(at).map(({ name }) => name))].filter((name) => begetsSubjects(name, events));
}
