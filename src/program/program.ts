import type { Call, FunctionRef } from "../ir/ir.js";
import type { Dependencies, Tracked } from "../project/dependencies.js";
import type { LoadedUnit, Project } from "../project/project.js";
import type { Library, LibraryModel } from "./library-model.js";
import { callName, LinkedFile, type Procedure } from "./procedure.js";

/** How many files that seem to define a name are opened to find the one that exports it. */
const MAX_PROVIDERS = 6;

const TEST_DIRECTORY =
  /^(tests?|testing|testsuite|unit_?tests?|regress|mocks?|stubs|fuzz(ers?|ing)?|examples?|samples?)$/i;

/** Links calls to library models and to the project's functions, loading files only as they are needed. */
export class Program {
  readonly dependencies: Dependencies;
  /** The functions whose instructions are decoded. */
  readonly inMemory = new Set<Procedure>();
  private readonly files = new Map<string, Tracked<LinkedFile | undefined>>();

  constructor(
    readonly project: Project,
    readonly library: Library,
  ) {
    this.dependencies = project.dependencies;
  }

  proceduresOf(file: string): Procedure[] {
    return this.linked(file)?.all() ?? [];
  }

  /** A file's own `static` or `private` function hides the library's of that name. */
  modelOf(caller: Procedure, call: Call): LibraryModel | undefined {
    const name = callName(call);
    const model = name && this.library.modelOf(name);
    if (model && name.language === "c" && this.inSameFile(caller, name.name)?.[0].isLocal) return undefined;
    const [own, another] = model && call.callee.kind === "method" ? (this.localTargets(caller, call) ?? []) : [];
    const delegates = name?.name === "new" && call.receiver?.kind === "read" && call.receiver.place.variable === 0;
    return own && (own.isLocal || delegates) && !another ? undefined : model;
  }

  /** The targets in the caller's own file, or undefined when another file would have to be opened. */
  localTargets(caller: Procedure, { callee }: Call): readonly Procedure[] | undefined {
    if (callee.kind === "pointer") return [];
    if (callee.kind === "method") {
      const isOwn = callee.targets.every(({ file }) => file === caller.file);
      return isOwn ? callee.targets.flatMap(({ key }) => caller.home.withKey(key) ?? []) : undefined;
    }
    return this.inSameFile(caller, callee.name);
  }

  targets(caller: Procedure, call: Call): readonly Procedure[] {
    const { callee } = call;
    if (callee.kind === "method") return this.referenced(callee.targets);
    return callee.kind === "named" ? this.named(caller, callee.name) : [];
  }

  /** The definitions of a C function as `caller` sees it: several when they differ by configuration. */
  named(caller: Procedure, name: string): readonly Procedure[] {
    return this.inSameFile(caller, name) ?? this.dependencies.use(this.external(caller, name));
  }

  inSameFile(caller: Procedure, key: string): Procedure[] | undefined {
    const all = caller.home.withKey(key);
    // A header's function is called from files with any configuration.
    if (!all || all.length === 1 || (caller.variant === undefined && caller.file.endsWith(".h"))) return all;
    return [all.find(({ variant }) => variant === caller.variant) ?? all[0]];
  }

  /** The definitions of a C function that the caller's file does not define. */
  external({ home }: Procedure, name: string): Tracked<readonly Procedure[]> {
    const found = home.externals.get(name) ?? this.dependencies.track(() => this.exported(home.unit, name));
    home.externals.set(name, found);
    return found;
  }

  referenced(references: readonly FunctionRef[]): Procedure[] {
    return references.flatMap((reference) => this.definitions(reference));
  }

  linked(file: string): LinkedFile | undefined {
    return this.dependencies.memo(this.files, file, () => {
      const unit = this.project.unit(file);
      return unit && new LinkedFile(unit, this.inMemory);
    });
  }

  private definitions({ file, key }: FunctionRef): Procedure[] {
    return this.linked(file)?.withKey(key) ?? [];
  }

  /** The nearest exported definition. When two are equally near, the call stays unknown. */
  private exported(from: LoadedUnit, key: string): Procedure[] {
    const ranked = this.project
      .filesProviding(key)
      .filter((file) => file !== from.file && (from.includes.includes(file) || !isForeignTest(from.file, file)))
      .map((file) => ({ file, rank: nearness(from, file) }))
      .sort((a, b) => b.rank - a.rank)
      .slice(0, MAX_PROVIDERS);
    let best: { rank: number; procedures: Procedure[] } | undefined;
    for (const { file, rank } of ranked) {
      if (best && rank < best.rank) break;
      const visible = from.includes.includes(file);
      const procedures = this.definitions({ file, key }).filter(({ isLocal }) => visible || !isLocal);
      if (procedures.length === 0) continue;
      if (best) return [];
      best = { rank, procedures };
    }
    return best?.procedures ?? [];
  }
}

/**
 * Shared directories count most. Then a source file beats a header, which often holds only the stand-in for a feature
 * that is off; among headers, an included one is the likeliest, then one under `include`, then a shallow one.
 */
function nearness(from: LoadedUnit, file: string): number {
  const here = from.file.split("/");
  const there = file.split("/");
  const shared = sharedDirectories(here, there);
  if (!file.endsWith(".h")) return shared * 1000 + 500;
  const isPublic = there.includes("include");
  return shared * 1000 + (from.includes.includes(file) ? 400 : (isPublic ? 200 : 100) - there.length);
}

/** What tests and examples define is a stand-in of their own, which the program does not link. */
function isForeignTest(caller: string, file: string): boolean {
  const isInTests = (parts: string[]): boolean => parts.some((part) => TEST_DIRECTORY.test(part));
  const [here, there] = [caller.split("/"), file.split("/")];
  const shared = sharedDirectories(here, there);
  return isInTests(there.slice(shared, -1)) && !isInTests(here.slice(shared, -1));
}

function sharedDirectories(here: readonly string[], there: readonly string[]): number {
  let shared = 0;
  while (shared < there.length - 1 && here[shared] === there[shared]) shared++;
  return shared;
}
