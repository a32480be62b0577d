const NO_SOURCES: readonly Source[] = [];

/** An input, which has a key, or all that one computation read. It does not keep a computed value alive. */
class Source {
  /** The last computation or search that came upon it, which spares each of them a set. */
  seenBy = 0;

  constructor(
    readonly key: string | undefined,
    readonly sources: readonly Source[],
  ) {}
}

/** A computed value, with what it was computed from. */
export interface Tracked<T> {
  value: T;
  /** Undefined if it read nothing. Values that read one thing share its source. */
  readonly source: Source | undefined;
}

const NOT_TRACKING = 0;
let lastMark = NOT_TRACKING;

/** Records what each memoised computation read, so that the cache knows when a result is stale. */
export class Dependencies {
  private readonly inputs = new Map<string, Source>();
  /** What the running computations have read, the innermost's last. */
  private readonly read: Source[] = [];
  private running = NOT_TRACKING;

  /** The running computation depends on the input called `key`. */
  note(key: string): void {
    if (this.running === NOT_TRACKING) return;
    let input = this.inputs.get(key);
    if (!input) {
      input = new Source(key, NO_SOURCES);
      this.inputs.set(key, input);
    }
    this.add(input);
  }

  /** Runs `compute` and records what it reads. The running computation depends on it only once it calls `use`. */
  track<T>(compute: () => T): Tracked<T> {
    const { read, running } = this;
    const first = read.length;
    this.running = ++lastMark;
    try {
      const value = compute();
      if (read.length > first + 1) return { value, source: new Source(undefined, read.slice(first)) };
      return { value, source: read.length > first ? read[first] : undefined };
    } finally {
      this.running = running;
      // Setting the length would be slower, and would give the array's room back.
      while (read.length > first) read.pop();
    }
  }

  use<T>({ value, source }: Tracked<T>): T {
    if (source !== undefined && this.running !== NOT_TRACKING) this.add(source);
    return value;
  }

  /** Computes a value once for each key of `table`, and depends on it every time. */
  memo<K, T>(
    table: { get(key: K): Tracked<T> | undefined; set(key: K, value: Tracked<T>): unknown },
    key: K,
    compute: () => T,
  ): T {
    let tracked = table.get(key);
    if (!tracked) {
      tracked = this.track(compute);
      table.set(key, tracked);
    }
    return this.use(tracked);
  }

  /** Frees memory. Values that were tracked before stay good, though an input may then be listed twice. */
  forgetInputs(): void {
    this.inputs.clear();
  }

  private add(source: Source): void {
    if (source.seenBy === this.running) return;
    source.seenBy = this.running;
    this.read.push(source);
  }
}

/** Every input that a value depends on, directly or not. */
export function inputsOf({ source }: Tracked<unknown>): string[] {
  const mark = ++lastMark;
  const inputs: string[] = [];
  const pending = source ? [source] : [];
  for (let next = pending.pop(); next; next = pending.pop()) {
    if (next.key !== undefined) inputs.push(next.key);
    for (const inner of next.sources) {
      if (inner.seenBy === mark) continue;
      inner.seenBy = mark;
      pending.push(inner);
    }
  }
  return inputs;
}
