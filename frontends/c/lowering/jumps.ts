import type { Label } from "../../flow-builder.js";
import type { SyntaxNode } from "../../syntax-tree.js";
import type { Name } from "../preprocessor/names.js";
import type { FunctionContext, Site } from "./function-context.js";
import { placeAt } from "./values.js";

/** The automatic variables in scope, innermost first. */
export interface Live {
  variable: number;
  /** The function of its `cleanup` attribute. */
  cleanup: string | undefined;
  /** The index of its name. */
  at: number;
  count: number;
  outer: Live | undefined;
}

/** A point to jump to, and the variables in scope there. */
export interface Destination {
  label: Label;
  live: Live | undefined;
}

interface Goto {
  from: Destination;
  to: Destination;
  site: Site;
}

/** Ways out of scopes, and what has to happen on them. */
export class Jumps {
  live: Live | undefined = undefined;
  breakTo: Destination | undefined = undefined;
  continueTo: Destination | undefined = undefined;
  /** The labels of `__label__` declarations hide those further out. */
  labels: ReadonlyMap<Name, Destination> = new Map();
  /** Where computed gotos choose their label. */
  dispatch: Label | undefined = undefined;
  readonly cases = new Map<SyntaxNode, Label>();
  private readonly functionLabels = new Map<Name, Destination>();
  private readonly gotos: Goto[] = [];

  constructor(private readonly context: FunctionContext) {}

  destination(): Destination {
    return { label: this.context.flow.label(), live: this.live };
  }

  addVariable(variable: number, at: number, cleanup: string | undefined): void {
    this.live = { variable, at, cleanup, count: (this.live?.count ?? 0) + 1, outer: this.live };
  }

  get hasCleanups(): boolean {
    for (let live = this.live; live; live = live.outer) if (live.cleanup) return true;
    return false;
  }

  declareLabel(name: Name): void {
    this.labels = new Map([...this.labels, [name, this.destination()]]);
  }

  placeLabel(name: Name): void {
    const destination = this.labelNamed(name);
    destination.live = this.live;
    this.context.flow.continueAt(destination.label);
  }

  /** Returns the point from which the jump leaves. What it passes is known only when all labels are placed. */
  gotoLabel(name: Name, site: Site): Label {
    const from = this.destination();
    this.gotos.push({ from, to: this.labelNamed(name), site });
    return from.label;
  }

  /** Runs the cleanups of the variables that are not in scope at `outer`. */
  cleanUp(outer: Live | undefined, site: Site): void {
    const { context } = this;
    for (let live = this.live; live && live !== outer; live = live.outer) {
      if (!live.cleanup) continue;
      const place = placeAt(live.variable, context.span(live.at, live.at));
      const callee = { kind: "named", name: live.cleanup } as const;
      const span = context.spanOf(site);
      const next = context.flow.label();
      context.emit(
        { op: "call", callee, arguments: [{ kind: "address", place }], span, implicit: true, next },
        site.key,
      );
    }
  }

  /** Cleans up and ends the variables that are not in scope at `outer`. */
  leave(outer: Live | undefined, site: Site): void {
    const { context } = this;
    if (this.live === outer || context.isAtDeadEnd) return;
    this.cleanUp(outer, site);
    const variables: number[] = [];
    for (let live = this.live; live && live !== outer; live = live.outer) variables.push(live.variable);
    const span = context.spanOf(site);
    context.emit(
      { op: "end", variables: variables.reverse(), span, implicit: true, next: context.flow.label() },
      site.key,
    );
  }

  /** Joins each `goto` to its label. */
  finish(): void {
    const { context } = this;
    const { flow } = context;
    for (const { from, to, site } of this.gotos) {
      let common = from.live;
      const skipped: number[] = [];
      for (let target = to.live; target !== common; ) {
        if (target && target.count >= (common?.count ?? 0)) {
          skipped.push(target.variable);
          target = target.outer;
        } else common = common?.outer;
      }
      flow.here = from.label;
      this.live = from.live;
      this.cleanUp(common, site);
      // The jump passes over these declarations, and so over their initialisers.
      for (const variable of skipped.reverse()) {
        context.emit(
          { op: "declare", variable, span: context.spanOf(site), implicit: true, next: flow.label() },
          site.key,
        );
      }
      flow.jump(to.label);
    }
  }

  labelNamed(name: Name): Destination {
    let destination = this.labels.get(name) ?? this.functionLabels.get(name);
    if (!destination) {
      destination = this.destination();
      this.functionLabels.set(name, destination);
    }
    return destination;
  }
}
