import { callName, type Procedure } from "../../program/procedure.js";
import type { Tracked } from "../../project/dependencies.js";
import { markerKey } from "../../project/project.js";
import type { Path } from "../facts/path.js";
import { TermKind } from "../facts/term.js";
import type { Summaries } from "../summaries.js";

/** How many files that set up reentrant locks are read, nearest first. */
const MAX_MARKED_FILES = 8;

/** Tells which C mutexes the project makes recursive. */
export class Reentrancy {
  private readonly reentrantNames = new Map<string, Tracked<Set<string>>>();

  constructor(private readonly summaries: Summaries) {}

  isMadeReentrant(user: Procedure, lock: Path): boolean {
    if (user.language !== "c") return false;
    const names = this.summaries.program.dependencies.memo(this.reentrantNames, user.file, () =>
      this.namesSeenFrom(user.file),
    );
    // A mutex that is wrapped in a struct is set up by the name of the wrapper.
    for (let part: Path | undefined = lock; part?.dereferences === lock.dereferences; part = part.parent) {
      if (names.has(part.name)) return true;
    }
    return false;
  }

  private namesSeenFrom(file: string): Set<string> {
    const { library, project } = this.summaries.program;
    const directory = file.slice(0, file.lastIndexOf("/") + 1);
    const marked = [...new Set(library.reentrantMarkers.flatMap((word) => project.filesProviding(markerKey(word))))];
    const nearness = (other: string): number => (other === file ? 0 : other.startsWith(directory) ? 1 : 2);
    const nearest = marked.sort((a, b) => nearness(a) - nearness(b)).slice(0, MAX_MARKED_FILES);
    const helpers = new Set<string>();
    return new Set(
      nearest.length === 0
        ? []
        : [...new Set([...nearest, file])].flatMap((each) => this.namesMadeReentrant(each, helpers)),
    );
  }

  /** The locks that a marker initialises, or whose address is taken beside a marker or in a call of one of its users, the `helpers`. */
  private namesMadeReentrant(file: string, helpers: Set<string>): string[] {
    const { program } = this.summaries;
    const isMarker = (name: string | undefined): boolean => program.library.reentrantMarkers.includes(name ?? "");
    const procedures = program.proceduresOf(file);
    const codes = procedures.map((procedure) => this.summaries.code(procedure));
    const marked = codes.filter(({ terms }) =>
      terms.all.some(({ value, path }) => isMarker(value.symbol?.slice(1)) || isMarker(path?.name)),
    );
    for (const { procedure } of marked) helpers.add(procedure.body.name);
    const ops = codes.flatMap((code) =>
      marked.includes(code) ? code.ops : code.ops.filter(({ call }) => call && helpers.has(callName(call)?.name ?? "")),
    );
    const addressed = ops.flatMap(({ operands }) => operands).filter(({ kind }) => kind === TermKind.Address);
    const globals = program.project
      .unit(file)
      ?.globals.filter(({ initial }) => initial?.some(({ name }) => isMarker(name)));
    return [...addressed.map(({ path }) => path?.name ?? ""), ...(globals ?? []).map(({ key }) => key)];
  }
}
