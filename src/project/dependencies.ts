/** A computed value, with the inputs and the other tracked values that it was computed from. */
export interface Tracked<T> {
  value: T;
  readonly sources: Set<string | Tracked<unknown>>;
}

/** Records what each memoised computation read, so that the cache knows when a result is stale. */
export class Dependencies {
  private reading: Set<string | Tracked<unknown>> | undefined;

  /** The running computation depends on the input called `key`. */
  note(key: string): void {
    this.reading?.add(key);
  }

  /** Runs `compute` and records what it reads. The running computation depends on it only once it calls `use`. */
  track<T>(compute: () => T): Tracked<T> {
    const outer = this.reading;
    const sources = new Set<string | Tracked<unknown>>();
    this.reading = sources;
    try {
      return { value: compute(), sources };
    } finally {
      this.reading = outer;
    }
  }

  use<T>(tracked: Tracked<T>): T {
    if (tracked.sources.size > 0) this.reading?.add(tracked);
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
}

/** Every input that a value depends on, directly or not. */
export function inputsOf(tracked: Tracked<unknown>): Set<string> {
  const inputs = new Set<string>();
  const reached = new Set([tracked]);
  for (const { sources } of reached) {
    for (const source of sources) {
      if (typeof source === "string") inputs.add(source);
      else reached.add(source);
    }
  }
  return inputs;
}
