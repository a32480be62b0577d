import { checkInParallel } from "../../checker/bit-parallel.js";
import { Checker } from "../../checker/checker.js";
import type { Rsm } from "../../checker/rsm.js";
import type { Strategy } from "../../checker/strategy.js";
import { and, type Formula } from "../../logic/formula.js";
import { holdsLocally, mayHold } from "../../logic/shortcuts.js";
import type { Path } from "../../model/facts/path.js";
import { FlowGraph, type Labelling } from "../../model/plain/flow-graph.js";
import { variableLabels } from "../../model/plain/variables.js";
import type { Summaries } from "../../model/summaries.js";
import { Watch } from "../../model/watch.js";
import type { Procedure } from "../../program/procedure.js";
import { FULL_REACH } from "../../program/reach.js";
import { findingOf } from "../explain/finding-of.js";
import { routeOf } from "../explain/route.js";
import { holderName } from "../explain/words.js";
import type { Rule } from "../rule.js";
import { propositionsOf, type RuleCheck, type Verdict } from "./rule-check.js";

const BITS = 32;

type Subject = readonly [path: Path | undefined, labelling: Labelling];

/** Checks rules on a function's own control flow, for many variables in one pass. */
export class FlowCheck implements RuleCheck {
  private readonly watch: Watch;
  private readonly queries: { rule: Rule; formula: Formula; checker: Checker }[];

  constructor(
    private readonly summaries: Summaries,
    readonly rules: readonly Rule[],
    strategy: Strategy,
  ) {
    this.watch = new Watch(propositionsOf(rules), rules[0].events);
    this.queries = rules.map((rule) => {
      const formula = and(rule.at, rule.violation);
      return { rule, formula, checker: new Checker(formula, strategy) };
    });
  }

  get contexts(): number {
    return this.queries.reduce((sum, { checker }) => sum + checker.contexts, 0);
  }

  check(procedure: Procedure, verdict: Verdict): void {
    const { graph, common, subjects } = this.label(procedure);
    const commonNames = new Set([...common.values()].flatMap(({ names }) => names));
    for (const { rule, formula, checker } of this.queries) {
      const candidates = subjects.filter((subject) => isCandidate(rule, subject, common, commonNames));
      for (let first = 0; first < candidates.length; first += BITS) {
        const batch = candidates.slice(first, first + BITS);
        const bits = bitsOf(graph.nodeCount, common, batch);
        const holding = checkInParallel(graph.directed(rule.direction), formula, (name) => bits.get(name));
        holding.forEach((found, node) => {
          for (let bit = 0; found !== 0 && bit < batch.length; bit++) {
            if (!(found & (1 << bit))) continue;
            const [path, labelling] = batch[bit];
            const [run] = checker.witnesses({ component: graph.machine(rule.direction, [common, labelling]), node });
            verdict.findings.push(findingOf(rule, routeOf(run, false), path?.target));
          }
        });
      }
    }
  }

  machines(procedure: Procedure): { subject: string; rsm: Rsm }[] {
    const { graph, common, subjects } = this.label(procedure);
    return subjects.map(([path, labelling]) => ({
      subject: holderName(graph.code, path?.target) ?? "",
      rsm: { component: graph.machine("forward", [common, labelling]), node: 0 },
    }));
  }

  private label(procedure: Procedure): { graph: FlowGraph; common: Labelling; subjects: Subject[] } {
    const graph = new FlowGraph(this.summaries, { procedure, reach: FULL_REACH });
    const subjects: Subject[] =
      this.rules[0].subject === "variable" ? [...variableLabels(graph, this.watch)] : [[undefined, new Map()]];
    return { graph, common: graph.commonLabels(this.watch), subjects };
  }
}

function isCandidate(
  rule: Rule,
  [path, labelling]: Subject,
  common: Labelling,
  commonNames: ReadonlySet<string>,
): boolean {
  if (!path) return true;
  let starts = false;
  for (const [node, labels] of labelling) {
    starts ||= holdsLocally(rule.at, (name) => labels.has(name) || (common.get(node)?.has(name) ?? false));
  }
  const occurs = (name: string): boolean =>
    commonNames.has(name) || [...labelling.values()].some((labels) => labels.has(name));
  return starts && mayHold(rule.violation, occurs);
}

function bitsOf(nodeCount: number, common: Labelling, batch: readonly Subject[]): Map<string, Int32Array> {
  const bits = new Map<string, Int32Array>();
  const set = (labelling: Labelling, mask: number): void => {
    for (const [node, { names }] of labelling) {
      for (const name of names) {
        const row = bits.get(name) ?? new Int32Array(nodeCount);
        bits.set(name, row);
        row[node] |= mask;
      }
    }
  };
  set(common, -1);
  for (const [bit, [, labelling]] of batch.entries()) set(labelling, 1 << bit);
  return bits;
}
