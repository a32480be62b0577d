/** The key of an input, or another tracked value. */
type Source = string | Tracked<unknown>;

/** A computed value, with what it was computed from. */
export interface Tracked<T> {
  value: T;
  readonly sources: ReadonlySet<Source>;
}

const NO_SOURCES: ReadonlySet<Source> = new Set();

function isSame(a: Source, b: Source): boolean {
  return typeof a === "string" || typeof b === "string" ? a === b : a.sources === b.sources;
}

/** Records what each memoised computation read, so that the cache knows when a result is stale. */
export class Dependencies {
  private isTracking = false;
  /** Most computations read one thing or nothing, so a set is made only for the second. */
  private first: Source | undefined;
  private all: Set<Source> | undefined;

  /** The running computation depends on the input called `key`. */
  note(key: string): void {
    this.add(key);
  }

  /** Runs `compute` and records what it reads. The running computation depends on it only once it calls `use`. */
  track<T>(compute: () => T): Tracked<T> {
    const { isTracking, first, all } = this;
    this.isTracking = true;
    this.first = undefined;
    this.all = undefined;
    try {
      return { value: compute(), sources: this.sourcesRead() };
    } finally {
      this.isTracking = isTracking;
      this.first = first;
      this.all = all;
    }
  }

  use<T>(tracked: Tracked<T>): T {
    if (tracked.sources !== NO_SOURCES) this.add(tracked);
    return tracked.value;
  }

  /** Computes a value once for each key of `table`, and depends on it every time. */
  memo<K, T>(table: Map<K, Tracked<T>>, key: K, compute: () => T): T {
    let tracked = table.get(key);
    if (!tracked) {
      tracked = this.track(compute);
      table.set(key, tracked);
    }
    return this.use(tracked);
  }

  private add(source: Source): void {
    if (!this.isTracking) return;
    if (this.all) this.all.add(source);
    else if (this.first === undefined) this.first = source;
    else if (!isSame(this.first, source)) this.all = new Set([this.first, source]);
  }

  private sourcesRead(): ReadonlySet<Source> {
    if (this.all) return this.all;
    return typeof this.first === "string" ? new Set([this.first]) : (this.first?.sources ?? NO_SOURCES);
  }
}

/** Every input that a value depends on, directly or not. */
export function inputsOf(tracked: Tracked<unknown>): Set<string> {
  const inputs = new Set<string>();
  const reached = new Set([tracked.sources]);
  for (const sources of reached) {
    for (const source of sources) {
      if (typeof source === "string") inputs.add(source);
      else reached.add(source.sources);
    }
  }
  return inputs;
}
