import { Checker } from "../../checker/checker.js";
import type { Rsm } from "../../checker/rsm.js";
import type { Strategy } from "../../checker/strategy.js";
import { and, existsUntil, TRUE } from "../../logic/formula.js";
import { holdsLocally, mayHold } from "../../logic/shortcuts.js";
import type { Path } from "../../model/facts/path.js";
import type { Machine } from "../../model/machine.js";
import { functionMachine } from "../../model/plain/functions.js";
import { globalMachines } from "../../model/plain/globals.js";
import type { Summaries } from "../../model/summaries.js";
import { Watch } from "../../model/watch.js";
import type { Procedure } from "../../program/procedure.js";
import { findingOf } from "../explain/finding-of.js";
import { routeOf, type Stop } from "../explain/route.js";
import { holderName } from "../explain/words.js";
import type { Rule } from "../rule.js";
import { propositionsOf, type RuleCheck, type Verdict } from "./rule-check.js";

/** Checks a rule whose subject is a function or a file's variable, on plain control flow with calls. */
export class CallCheck implements RuleCheck {
  milliseconds = 0;
  readonly rules: readonly Rule[];
  private readonly watch: Watch;
  private readonly here: Checker;
  private readonly beneath: Checker;

  constructor(
    private readonly summaries: Summaries,
    private readonly rule: Rule,
    strategy: Strategy,
  ) {
    this.rules = [rule];
    this.watch = new Watch(propositionsOf(this.rules), rule.events);
    this.here = new Checker(rule.violation, strategy);
    this.beneath = new Checker(existsUntil(TRUE, and(rule.at, rule.violation)), strategy);
  }

  get contexts(): number {
    return this.here.contexts + this.beneath.contexts;
  }

  check(procedure: Procedure, verdict: Verdict): void {
    const { rule } = this;
    for (const { path, machine } of this.subjects(procedure)) {
      if (!mayHold(and(rule.at, rule.violation), (name) => machine.occurring.has(name))) continue;
      const witnesses: Stop[][] = [];
      machine.labels.forEach((labels, node) => {
        if (labels.names.length === 0 || !holdsLocally(rule.at, labels.has)) return;
        const [run] = this.here.witnesses({ component: machine, node });
        if (run) witnesses.push(routeOf(run, false));
      });
      if (rule.subject === "function") witnesses.push(...this.needingCallers(machine));
      for (const witness of witnesses) verdict.findings.push(findingOf(rule, witness, path?.target));
    }
  }

  machines(procedure: Procedure): { subject: string; rsm: Rsm }[] {
    return this.subjects(procedure).map(({ path, machine }) => ({
      subject: holderName(machine.code, path?.target) ?? "",
      rsm: { component: machine, node: 0 },
    }));
  }

  private subjects(procedure: Procedure): { path?: Path; machine: Machine }[] {
    if (this.rule.subject === "global") return globalMachines(this.summaries, this.watch, procedure);
    const machine = functionMachine(this.summaries, this.watch, procedure);
    return machine ? [{ machine }] : [];
  }

  /** The violations in callees that are none when the callee, or any function on the way to it, is checked alone. */
  private needingCallers(machine: Machine): Stop[][] {
    if (machine.boxes.length === 0 || !this.watch.hasAmbient) return [];
    const routes = [...this.beneath.witnesses({ component: machine, node: 0 })].map((run) => routeOf(run, false));
    return routes.filter((route) => {
      const start = route.find(({ labels }) => holdsLocally(this.rule.at, labels.has));
      const callee = start?.callers[0]?.box.callee;
      return callee !== undefined && !this.beneath.holds({ component: callee, node: 0 });
    });
  }
}
