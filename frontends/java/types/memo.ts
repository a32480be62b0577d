import type { Dependencies, Tracked } from "../../../src/project/dependencies.js";

/** The longest chain of declarations, each defined by the next, that is followed. */
const MAX_CHAIN = 150;

/** Makes memoised functions whose callers depend on whatever their computation read. */
export class Memo {
  /** A cycle or an over-long chain was cut. What is remembered since depends on where it was entered. */
  isTainted = false;
  private chain = 0;

  constructor(private readonly dependencies: Dependencies) {}

  of<K, T>(compute: (key: K) => T): (key: K) => T {
    const table = new Map<K, Tracked<T>>();
    return (key) => {
      const known = table.get(key);
      return known ? this.dependencies.use(known) : this.dependencies.memo(table, key, () => compute(key));
    };
  }

  ofPair<A, B, T>(compute: (first: A, second: B) => T): (first: A, second: B) => T {
    const tables = new Map<A, Map<B, Tracked<T>>>();
    return (first, second) => {
      let table = tables.get(first);
      const known = table?.get(second);
      if (known) return this.dependencies.use(known);
      if (!table) {
        table = new Map();
        tables.set(first, table);
      }
      return this.dependencies.memo(table, second, () => compute(first, second));
    };
  }

  /** For a computation that bad source can make depend on itself; it then gets `fallback`. */
  ofRecursive<K, T>(fallback: T, compute: (key: K) => T): (key: K) => T {
    const running = new Set<K>();
    const memoised = this.of((key: K): T => {
      running.add(key);
      this.chain++;
      try {
        return compute(key);
      } finally {
        this.chain--;
        running.delete(key);
      }
    });
    return (key) => {
      if (!running.has(key) && this.chain < MAX_CHAIN) return memoised(key);
      this.isTainted = true;
      return fallback;
    };
  }
}
