import type { Expression, IrFunction } from "../../ir/ir.js";
import { callName, type Procedure } from "../../program/procedure.js";
import type { Tracked } from "../../project/dependencies.js";
import { markerKey } from "../../project/project.js";
import type { Path } from "../facts/path.js";
import { TermKind } from "../facts/term.js";
import type { Summaries } from "../summaries.js";

/** How many files that set up reentrant locks are read, nearest first. */
const MAX_MARKED_FILES = 8;

/** What a file that holds one of the library's marker words does with it. */
interface SetUp {
  /** The locks that a marker initialises, or whose address is taken in a function with a marker. */
  readonly locks: readonly string[];
  /** Those functions. */
  readonly helpers: readonly string[];
}

/** Tells which C mutexes the project makes recursive. */
export class Reentrancy {
  private readonly setUps = new Map<string, Tracked<SetUp>>();
  private readonly names = new Map<string, Tracked<Set<string>>>();

  constructor(private readonly summaries: Summaries) {}

  isMadeReentrant({ file, language }: Procedure, lock: Path): boolean {
    if (language !== "c") return false;
    const names = this.summaries.program.dependencies.memo(this.names, file, () => this.namesSeenFrom(file));
    // A mutex that is wrapped in a struct is set up by the name of the wrapper.
    for (let part: Path | undefined = lock; part?.dereferences === lock.dereferences; part = part.parent) {
      if (names.has(part.name)) return true;
    }
    return false;
  }

  private namesSeenFrom(file: string): Set<string> {
    const { program } = this.summaries;
    const { library, project, dependencies } = program;
    const directory = file.slice(0, file.lastIndexOf("/") + 1);
    const marked = [...new Set(library.reentrantMarkers.flatMap((word) => project.filesProviding(markerKey(word))))];
    const nearness = (other: string): number => (other === file ? 0 : other.startsWith(directory) ? 1 : 2);
    const nearest = marked.sort((a, b) => nearness(a) - nearness(b)).slice(0, MAX_MARKED_FILES);
    const setUps = nearest.map((each) => dependencies.memo(this.setUps, each, () => this.setUpOf(each)));
    const helpers = new Set(setUps.flatMap((setUp) => setUp.helpers));
    const users = helpers.size === 0 ? [] : [file, ...nearest.filter((other) => nearness(other) === 1)];
    const passed = users
      .flatMap((user) => program.proceduresOf(user))
      .flatMap((procedure) =>
        procedure
          .calls()
          .filter((call) => helpers.has(callName(call)?.name ?? ""))
          .flatMap((call) => call.arguments.flatMap((argument) => addressedName(procedure.body, argument))),
      );
    return new Set([...setUps.flatMap(({ locks }) => locks), ...passed]);
  }

  private setUpOf(file: string): SetUp {
    const { program } = this.summaries;
    const isMarker = (name: string | undefined): boolean => program.library.reentrantMarkers.includes(name ?? "");
    const marked = program
      .proceduresOf(file)
      .map((procedure) => this.summaries.code(procedure))
      .filter(({ terms }) =>
        terms.all.some(({ value, path }) => isMarker(value.symbol?.slice(1)) || isMarker(path?.name)),
      );
    const addressed = marked.flatMap(({ terms }) =>
      terms.all.flatMap(({ kind, path }) => (kind === TermKind.Address && path ? path.name : [])),
    );
    const globals = program.project.unit(file)?.globals ?? [];
    const initialised = globals
      .filter(({ initial }) => initial?.some(({ name }) => isMarker(name)))
      .map(({ key }) => key);
    return { locks: [...addressed, ...initialised], helpers: marked.map(({ procedure }) => procedure.body.name) };
  }
}

/** The `name` that the path of `&place` has. */
function addressedName({ variables }: IrFunction, argument: Expression): string[] {
  if (argument.kind !== "address") return [];
  const { variable, steps } = argument.place;
  const field = steps.findLast((step) => typeof step === "string" && step.startsWith("."));
  return [typeof field === "string" ? field : (variables[variable].key ?? variables[variable].name)];
}
