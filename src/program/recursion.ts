import { linksOf } from "./links.js";
import type { Procedure } from "./procedure.js";
import type { Program } from "./program.js";

interface Visit {
  procedure: Procedure;
  callees: Procedure[];
  index: number;
  lowest: number;
}

/** Groups the functions of a file that call each other in a cycle (Tarjan's algorithm, with an explicit stack). */
export class Recursion {
  private readonly groups = new Map<Procedure, Procedure>();

  constructor(private readonly program: Program) {}

  inOneCycle(caller: Procedure, callee: Procedure): boolean {
    if (!this.groups.has(caller)) this.groupFrom(caller);
    return this.groups.get(caller) === this.groups.get(callee);
  }

  private groupFrom(start: Procedure): void {
    const indexes = new Map<Procedure, number>();
    const open: Procedure[] = [];
    const path: Visit[] = [];
    const enter = (procedure: Procedure): void => {
      const callees = linksOf(this.program, procedure).distinct.flatMap(({ local }) => local ?? []);
      path.push({ procedure, callees, index: indexes.size, lowest: indexes.size });
      indexes.set(procedure, indexes.size);
      open.push(procedure);
    };
    enter(start);
    while (path.length > 0) {
      const visit = path[path.length - 1];
      const callee = visit.callees.pop();
      if (callee) {
        if (this.groups.has(callee)) continue;
        const index = indexes.get(callee);
        if (index === undefined) enter(callee);
        else visit.lowest = Math.min(visit.lowest, index);
        continue;
      }
      path.pop();
      const parent = path.at(-1);
      if (parent) parent.lowest = Math.min(parent.lowest, visit.lowest);
      if (visit.lowest < visit.index) continue;
      for (const member of open.splice(open.lastIndexOf(visit.procedure))) this.groups.set(member, visit.procedure);
    }
  }
}
