import { simpleName } from "../../ir/type-names.js";
import type { CallName, LibraryModel } from "../../program/library-model.js";
import { UserError } from "../../project/user-error.js";
import { CONSTRUCTOR, isGlob, nameMatcher, overloadMatches, typeMatches } from "./call-matching.js";
import { type CallPattern, type CompiledModel, type LoadedFile, locate } from "./compiled.js";
import { withAllFields } from "./uniform-model.js";

interface Entry {
  pattern: CallPattern;
  source: CompiledModel;
  file: LoadedFile;
}

/** Types say more than a count, and a count more than nothing. */
function narrowness({ pattern }: Entry): number {
  if (!pattern.arguments) return 0;
  return 1 + (pattern.more ? 0 : 1) + 2 * pattern.arguments.filter((types) => types.length > 0).length;
}

function sameOverload({ pattern: a }: Entry, { pattern: b }: Entry): boolean {
  return a.more === b.more && JSON.stringify(a.arguments) === JSON.stringify(b.arguments);
}

/** The models of all C functions, or of one Java type's methods. */
class NameTable {
  private readonly entries = new Map<string, Entry[]>();
  /** Longest first. */
  private readonly globs: { glob: string; matcher: RegExp }[] = [];
  private anyGlob: RegExp | undefined;

  constructor(readonly type = "") {}

  add(name: string, entry: Entry): void {
    const overloads = this.entries.get(name);
    if (!overloads) {
      this.entries.set(name, [entry]);
      if (!isGlob(name)) return;
      this.globs.push({ glob: name, matcher: nameMatcher([name]) });
      this.globs.sort((a, b) => b.glob.length - a.glob.length);
      return;
    }
    const first = overloads.find((other) => sameOverload(other, entry));
    if (first) {
      const [here, there] = [entry, first].map(({ file, source }) => locate(file, source.position));
      throw new UserError(`${here}: '${this.type && `${this.type}.`}${name}' already has a model, at ${there}`);
    }
    overloads.push(entry);
    overloads.sort((a, b) => narrowness(b) - narrowness(a));
  }

  byName(call: CallName, name = call.name): LibraryModel | undefined {
    const entry = this.entries.get(name)?.find(({ pattern }) => overloadMatches(pattern, call));
    return entry && withAllFields(entry.source.model);
  }

  byGlob(call: CallName): LibraryModel | undefined {
    if (this.globs.length === 0) return undefined;
    this.anyGlob ??= nameMatcher(this.globs.map(({ glob }) => glob));
    if (!this.anyGlob.test(call.name)) return undefined;
    for (const { glob, matcher } of this.globs) {
      const model = matcher.test(call.name) && this.byName(call, glob);
      if (model) return model;
    }
    return undefined;
  }
}

function firstModel(tables: readonly NameTable[], call: CallName): LibraryModel | undefined {
  let model: LibraryModel | undefined;
  for (const table of tables) model ??= table.byName(call);
  for (const table of tables) model ??= table.byGlob(call);
  return model;
}

/** The models of some files of equal rank, indexed for lookup by call. */
export class ModelIndex {
  private readonly functions = new NameTable();
  private readonly types = new Map<string, NameTable>();
  private readonly typesBySimpleName = new Map<string, NameTable[]>();
  private readonly typeGlobs: NameTable[] = [];
  private readonly tablesByOwner = new Map<string, NameTable[]>();

  constructor(files: readonly LoadedFile[]) {
    for (const file of files) {
      for (const source of file.models) for (const pattern of source.calls) this.add({ pattern, source, file });
    }
  }

  modelOf(call: CallName): LibraryModel | undefined {
    if (call.language === "c") return this.functions.byName(call) ?? this.functions.byGlob(call);
    // A subclass's constructor is code of its own, which calls the modelled one.
    const owners = (call.name === CONSTRUCTOR ? call.owners?.slice(0, 1) : call.owners) ?? [];
    for (const owner of owners) {
      const model = firstModel(this.tablesOf(owner), call);
      if (model) return model;
    }
    if (this.typeGlobs.length === 0) return undefined;
    // A receiver of unknown type still fits `*.name`.
    const candidates = owners.length > 0 ? owners : [""];
    return firstModel(
      this.typeGlobs.filter(({ type }) => candidates.some((owner) => typeMatches(type, owner))),
      call,
    );
  }

  private add(entry: Entry): void {
    const tables = entry.pattern.types?.map((type) => this.tableOf(type)) ?? [this.functions];
    for (const table of tables) for (const name of entry.pattern.names) table.add(name, entry);
  }

  private tableOf(type: string): NameTable {
    let table = this.types.get(type);
    if (table) return table;
    table = new NameTable(type);
    this.types.set(type, table);
    const simple = simpleName(type);
    if (isGlob(type)) this.typeGlobs.push(table);
    else this.typesBySimpleName.set(simple, [...(this.typesBySimpleName.get(simple) ?? []), table]);
    return table;
  }

  private tablesOf(owner: string): NameTable[] {
    let tables = this.tablesByOwner.get(owner);
    if (!tables) {
      tables = (this.typesBySimpleName.get(simpleName(owner)) ?? [])
        .filter(({ type }) => typeMatches(type, owner))
        .sort((a, b) => b.type.length - a.type.length);
      this.tablesByOwner.set(owner, tables);
    }
    return tables;
  }
}
