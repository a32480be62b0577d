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
    const { library, project, dependencies } = this.summaries.program;
    const directory = user.file.slice(0, user.file.lastIndexOf("/") + 1);
    const marked = [...new Set(library.reentrantMarkers.flatMap((word) => project.filesProviding(markerKey(word))))];
    const nearness = (file: string): number => (file === user.file ? 0 : file.startsWith(directory) ? 1 : 2);
    return marked
      .sort((a, b) => nearness(a) - nearness(b))
      .slice(0, MAX_MARKED_FILES)
      .some((file) => dependencies.memo(this.reentrantNames, file, () => this.namesMadeReentrant(file)).has(lock.name));
  }

  /** The locks that a marker initialises, or whose address is taken beside a marker or beside a call of its user. */
  private namesMadeReentrant(file: string): Set<string> {
    const { program } = this.summaries;
    const isMarker = (name: string | undefined): boolean => program.library.reentrantMarkers.includes(name ?? "");
    const procedures = program.proceduresOf(file);
    const codes = procedures.map((procedure) => this.summaries.code(procedure));
    const marked = codes.filter(({ terms }) =>
      terms.all.some(({ value, path }) => isMarker(value.symbol?.slice(1)) || isMarker(path?.name)),
    );
    const helpers = new Set(marked.map(({ procedure }) => procedure.body.name));
    const ops = codes.flatMap((code) =>
      marked.includes(code) ? code.ops : code.ops.filter(({ call }) => call && helpers.has(callName(call)?.name ?? "")),
    );
    const addressed = ops.flatMap(({ operands }) => operands).filter(({ kind }) => kind === TermKind.Address);
    const globals = program.project
      .unit(file)
      ?.globals.filter(({ initial }) => initial?.some(({ name }) => isMarker(name)));
    return new Set([...addressed.map(({ path }) => path?.name ?? ""), ...(globals ?? []).map(({ key }) => key)]);
  }
}
