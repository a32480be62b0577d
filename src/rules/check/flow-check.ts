import { typedZeros } from "../../checker/adjacency.js";
import { ALL, checkInParallel } from "../../checker/bit-parallel.js";
import { Checker } from "../../checker/checker.js";
import type { Rsm } from "../../checker/rsm.js";
import type { Strategy } from "../../checker/strategy.js";
import { and, type Formula } from "../../logic/formula.js";
import { mayHold } from "../../logic/shortcuts.js";
import type { Path } from "../../model/facts/path.js";
import { FlowGraph, Labelling } from "../../model/plain/flow-graph.js";
import { MustFollow } from "../../model/plain/must-follow.js";
import { variableLabels } from "../../model/plain/variables.js";
import type { Summaries } from "../../model/summaries.js";
import { Watch } from "../../model/watch.js";
import type { Procedure } from "../../program/procedure.js";
import { findingOf } from "../explain/finding-of.js";
import { routeOf } from "../explain/route.js";
import { holderName } from "../explain/words.js";
import type { Rule } from "../rule.js";
import { propositionsOf, type RuleCheck, type Verdict } from "./rule-check.js";

const BITS = 32;
/** The labels that belong to one variable, and not to the function. */
const OWN_LABELS = new Set(["def", "use", "deref", "test", "computed"]);

type Subject = readonly [path: Path | undefined, labelling: Labelling];

interface Flow {
  graph: FlowGraph;
  common: Labelling;
}

/** Checks rules on a function's own control flow, for many variables in one pass. */
export class FlowCheck implements RuleCheck {
  milliseconds = 0;
  private readonly watch: Watch;
  private readonly mustFollow: MustFollow;
  private readonly queries: { rule: Rule; formula: Formula; checker: Checker }[];

  constructor(
    private readonly summaries: Summaries,
    readonly rules: readonly Rule[],
    strategy: Strategy,
  ) {
    this.mustFollow = new MustFollow(summaries);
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
    const subjects = this.subjectsOf(procedure);
    let flow: Flow | undefined;
    for (const { rule, formula, checker } of this.queries) {
      const candidates = subjects.filter(([, { names }]) =>
        mayHold(formula, (name) => !OWN_LABELS.has(name) || names.includes(name)),
      );
      if (candidates.length === 0) continue;
      flow ??= this.flowOf(procedure);
      const { graph, common } = flow;
      for (let first = 0; first < candidates.length; first += BITS) {
        const batch = candidates.slice(first, first + BITS);
        const bits = bitsOf(graph.nodeCount, common, batch);
        const holding = checkInParallel(graph.directed(rule.direction), formula, (name) => bits.get(name));
        for (let node = 0; node < holding.length; node++) {
          for (let bit = 0; holding[node] !== 0 && bit < batch.length; bit++) {
            if (!(holding[node] & (1 << bit))) continue;
            const [path, labelling] = batch[bit];
            const [run] = checker.witnesses({ component: graph.machine(rule.direction, [common, labelling]), node });
            verdict.findings.push(findingOf(rule, routeOf(run, false), path?.target));
          }
        }
      }
    }
  }

  machines(procedure: Procedure): { subject: string; rsm: Rsm }[] {
    const { graph, common } = this.flowOf(procedure);
    return this.subjectsOf(procedure).map(([path, labelling]) => ({
      subject: holderName(graph.code, path?.target) ?? "",
      rsm: { component: graph.machine("forward", [common, labelling]), node: 0 },
    }));
  }

  private subjectsOf(procedure: Procedure): Subject[] {
    if (this.rules[0].subject !== "variable") return [[undefined, new Labelling()]];
    const reached = this.summaries.reach.of(procedure);
    return [
      ...variableLabels(this.summaries.code(procedure), this.watch, (call, cell) =>
        this.mustFollow.byCall(reached, call, cell),
      ),
    ];
  }

  private flowOf(procedure: Procedure): Flow {
    const graph = new FlowGraph(this.summaries, this.summaries.reach.of(procedure));
    return { graph, common: graph.commonLabels(this.watch) };
  }
}

function bitsOf(nodeCount: number, common: Labelling, batch: readonly Subject[]): Map<string, Int32Array> {
  const bits = new Map<string, Int32Array>();
  const set = ({ nodes, names }: Labelling, mask: number): void => {
    for (let at = 0; at < names.length; at++) {
      let row = bits.get(names[at]);
      if (!row) {
        row = typedZeros(nodeCount);
        bits.set(names[at], row);
      }
      row[nodes[at]] |= mask;
    }
  };
  set(common, ALL);
  for (let bit = 0; bit < batch.length; bit++) set(batch[bit][1], 1 << bit);
  return bits;
}
