import { FULL_REACH } from "../../program/reach.js";
import type { Definition } from "./outline.js";

export interface User {
  file: string;
  definition: Definition;
  /** All that its file defines. */
  outline: readonly Definition[];
}

/** A function's distance is the least reach with which its analysis gets to something wanted. */
type Arrival = [user: User, distance: number];

/** Which functions of the files seen so far lead to the wanted symbols, within the reach of their analysis. */
export class CallerGraph {
  /** For each wanted symbol, the distance of the functions in other files that use it. */
  private readonly wanted = new Map<string, number>();
  private readonly users = new Map<string, User[]>();
  private readonly distances = new Map<User, number>();
  private readonly unsought: Definition[] = [];

  /** The closest first. */
  get callers(): User[] {
    return [...this.distances].sort((a, b) => a[1] - b[1]).map(([caller]) => caller);
  }

  want(definition: Definition, distanceOfUsers: number): void {
    this.spread(this.offer(definition, distanceOfUsers));
  }

  addFile(file: string, outline: readonly Definition[]): void {
    const arrivals: Arrival[] = [];
    for (const definition of outline) {
      const user = { file, definition, outline };
      for (const symbol of definition.uses) {
        const distance = this.wanted.get(symbol);
        if (distance !== undefined) arrivals.push([user, distance]);
        const users = this.users.get(symbol);
        if (users) users.push(user);
        else this.users.set(symbol, [user]);
      }
    }
    this.spread(arrivals);
  }

  /** What has become wanted since the last call, and may be used by files not seen yet. */
  takeUnsought(): Definition[] {
    return this.unsought.splice(0);
  }

  private offer(definition: Definition, distance: number): Arrival[] {
    const known = this.wanted.get(definition.symbol);
    if (distance > FULL_REACH || (known !== undefined && known <= distance)) return [];
    if (known === undefined) this.unsought.push(definition);
    this.wanted.set(definition.symbol, distance);
    return (this.users.get(definition.symbol) ?? []).map((user) => [user, distance]);
  }

  private spread(pending: Arrival[]): void {
    for (const [caller, distance] of pending) {
      if ((this.distances.get(caller) ?? Infinity) <= distance) continue;
      this.distances.set(caller, distance);
      const { file, definition } = caller;
      const { symbol, local, cost } = definition;
      for (const user of this.users.get(symbol) ?? []) if (user.file === file) pending.push([user, distance]);
      if (local) continue;
      // Any reach that is left pays for the last call.
      for (const arrival of this.offer(definition, distance === 0 ? 1 : distance + cost)) pending.push(arrival);
    }
  }
}
