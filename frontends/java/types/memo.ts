import type { Dependencies, Tracked } from "../../../src/project/dependencies.js";

/** The longest chain of declarations, each defined by the next, that is followed. A cycle is an endless chain. */
const MAX_CHAIN = 150;
const CUT = new Error("a chain of declarations is too long");

interface Entry<T> extends Tracked<T> {
  /** The longest chain behind it, so that a remembered value is cut just where a fresh one would be. */
  height: number;
}

/** Makes memoised functions whose callers depend on whatever their computation read. */
export class Memo {
  /** The number of links that are being computed. */
  private depth = 0;
  /** The longest chain that the running computation has met. */
  private height = 0;

  constructor(private readonly dependencies: Dependencies) {}

  of<K, T>(compute: (key: K) => T): (key: K) => T {
    const table = new Map<K, Entry<T>>();
    return (key) => this.use(table.get(key) ?? this.add(table, key, compute, key, undefined));
  }

  ofPair<A, B, T>(compute: (first: A, second: B) => T): (first: A, second: B) => T {
    const tables = new Map<A, Map<B, Entry<T>>>();
    return (first, second) => {
      let table = tables.get(first);
      if (!table) {
        table = new Map();
        tables.set(first, table);
      }
      return this.use(table.get(second) ?? this.add(table, second, compute, first, second));
    };
  }

  /** For a computation that is a link of a chain. At the head of one that is too long, it gives `fallback`. */
  ofLink<K, T>(fallback: T, compute: (key: K) => T): (key: K) => T {
    return this.of((key) => {
      if (this.depth === MAX_CHAIN) throw CUT;
      this.depth++;
      try {
        const value = compute(key);
        this.height++;
        return value;
      } catch (thrown) {
        if (thrown !== CUT || this.depth > 1) throw thrown;
        this.height = Infinity;
        return fallback;
      } finally {
        this.depth--;
      }
    });
  }

  private use<T>(entry: Entry<T>): T {
    const value = this.dependencies.use(entry);
    const { height } = entry;
    if (this.depth > 0 && this.depth + height > MAX_CHAIN) throw CUT;
    if (height > this.height) this.height = height;
    return value;
  }

  private add<K, A, B, T>(
    table: Map<K, Entry<T>>,
    key: K,
    compute: (first: A, second: B) => T,
    first: A,
    second: B,
  ): Entry<T> {
    const outerHeight = this.height;
    this.height = 0;
    const tracked = this.dependencies.track((): T | typeof CUT => {
      try {
        return compute(first, second);
      } catch (thrown) {
        if (thrown === CUT) return CUT;
        throw thrown;
      }
    });
    const { height } = this;
    this.height = outerHeight;
    if (tracked.value === CUT) {
      // The head of the chain depends on what was read up to the cut.
      this.dependencies.use(tracked);
      throw CUT;
    }
    const entry = { value: tracked.value as T, source: tracked.source, height };
    table.set(key, entry);
    return entry;
  }
}
