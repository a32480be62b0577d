import type { Definition } from "./outline.js";

interface User {
  file: string;
  definition: Definition;
}

/** Which functions of the files seen so far lead to the wanted symbols, directly or not. */
export class CallerGraph {
  /** The keys of those functions, by file. */
  readonly callers = new Map<string, Set<string>>();
  private readonly wanted = new Set<string>();
  private readonly users = new Map<string, User[]>();
  private readonly reached = new Set<Definition>();
  private readonly unsought: Definition[] = [];

  want(definition: Definition): void {
    this.reach(this.usersOfNew(definition));
  }

  addFile(file: string, outline: readonly Definition[]): void {
    const direct: User[] = [];
    for (const definition of outline) {
      const user = { file, definition };
      if (definition.uses.some((symbol) => this.wanted.has(symbol))) direct.push(user);
      for (const symbol of definition.uses) {
        const users = this.users.get(symbol);
        if (users) users.push(user);
        else this.users.set(symbol, [user]);
      }
    }
    this.reach(direct);
  }

  /** What has become wanted since the last call, and may be used by files not seen yet. */
  takeUnsought(): Definition[] {
    return this.unsought.splice(0);
  }

  private usersOfNew(definition: Definition): User[] {
    if (this.wanted.has(definition.symbol)) return [];
    this.wanted.add(definition.symbol);
    this.unsought.push(definition);
    return [...(this.users.get(definition.symbol) ?? [])];
  }

  private reach(pending: User[]): void {
    for (const { file, definition } of pending) {
      if (this.reached.has(definition)) continue;
      this.reached.add(definition);
      if (definition.key !== undefined)
        this.callers.set(file, (this.callers.get(file) ?? new Set()).add(definition.key));
      const users = definition.local
        ? (this.users.get(definition.symbol) ?? []).filter((user) => user.file === file)
        : this.usersOfNew(definition);
      for (const user of users) pending.push(user);
    }
  }
}
