/** A set of propositions. Sets are shared, so a node's labels cost one reference and can key a map. */
export class Labels {
  private readonly larger = new Map<string, Labels>();

  constructor(readonly names: readonly string[]) {}

  readonly has = (name: string): boolean => this.names.includes(name);

  with(name: string): Labels {
    let labels = this.larger.get(name);
    if (!labels) {
      labels = this.has(name) ? this : new Labels([...this.names, name]);
      this.larger.set(name, labels);
    }
    return labels;
  }

  withAll(names: Iterable<string>): Labels {
    let labels: Labels = this;
    for (const name of names) labels = labels.with(name);
    return labels;
  }
}

export const NO_LABELS = new Labels([]);

/** The state where the subject of a check is born. Not a name that a formula can spell. */
export const ORIGIN = "(origin)";
/** The path goes on by a fact that was blurred to stay within budget. */
export const BLURRED = "(blurred)";
