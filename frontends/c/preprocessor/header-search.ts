import { posix } from "node:path";
import type { Tracked } from "../../../src/project/dependencies.js";
import type { Part, SourceFile } from "./source-file.js";
import type { SourceStore } from "./source-store.js";

const HEADER_NAME = /^(?:"([^"\n]+)"|<([^>\n]+)>)/;
const INCLUDE_DIRECTORY = /^(?:include|inc)$/;

/** A header's name with where the search for it starts, and where it has led. */
export class Lookup {
  /** The directories that lead to a candidate. Files that leave them at the same one find the same header. */
  readonly forks = new Set<string>();
  readonly byFork = new Map<string, Tracked<SourceFile | undefined>>();
  /** The answer for the directory that asked last. */
  last: Tracked<SourceFile | undefined> | undefined = undefined;
  lastAsker: readonly string[] | undefined = undefined;

  constructor(
    readonly region: Region,
    readonly name: string,
    readonly beside: string | undefined,
    readonly excluded: string | undefined,
  ) {}
}

/** What is shared by the files with the same `-I` flags. */
interface Region {
  includeDirectories: readonly string[];
  lookups: Map<string, Lookup>;
}

interface Candidate {
  file: string;
  /** The segments of the directory that the header's name starts from. */
  base: string[];
  /** Directories to descend from the nearest ancestor of the scanned file, not counting `include`. */
  descent: number;
  /** Directories that it has in common with the scanned file. */
  shared: number;
  /** Whether `base` is called `include`. */
  published: boolean;
}

/** Finds the headers of one scanned file: beside their includer, by `-I`, or else the nearest of that name. */
export class HeaderSearch {
  /** The scanned file's directory and those above it, the deepest first. */
  private readonly ancestors: readonly string[];
  private readonly homes: string[][];
  private readonly region: Region;

  /** What `previous` found is used again where it still holds. */
  constructor(
    readonly store: SourceStore,
    file: string,
    includeDirectories: readonly string[],
    previous: HeaderSearch | undefined,
  ) {
    const directory = posix.dirname(file);
    const home = directory.split("/");
    this.ancestors = previous?.ancestors[0] === directory ? previous.ancestors : prefixesOf(home).reverse();
    const preferred = store.prelude.preferredDirectories.map((path) => path.split("/"));
    // A file of one architecture has no use for the headers of the preferred one.
    this.homes = [home, ...preferred.filter((path) => path[0] !== home[0])];
    const region = previous?.store === store ? previous.region : undefined;
    const isSame = region?.includeDirectories.join("\n") === includeDirectories.join("\n");
    this.region = isSame ? region : { includeDirectories, lookups: new Map() };
  }

  /** The header of an `#include`. `expand` gives its operand when that is a macro. */
  included(directive: Part, expand: (directive: Part) => string): SourceFile | undefined {
    if (directive.lookup?.region !== this.region) {
      directive.lookup = this.lookupOf(directive.operandText, directive.source);
    }
    return directive.lookup ? this.resolve(directive.lookup) : this.find(expand(directive), directive.source);
  }

  /** `spelling` has its quotes or angle brackets. */
  find(spelling: string, includer: SourceFile): SourceFile | undefined {
    const lookup = this.lookupOf(spelling, includer);
    return lookup && this.resolve(lookup);
  }

  private lookupOf(spelling: string, { path }: SourceFile): Lookup | undefined {
    const match = HEADER_NAME.exec(spelling);
    if (!match) return undefined;
    const name = (match[1] ?? match[2]).replaceAll("\\", "/");
    const beside = match[1] === undefined ? undefined : posix.dirname(path);
    // A header that names itself, and is not found beside itself, means the one that it wraps.
    const excluded = posix.basename(path) === posix.basename(name) ? path : undefined;
    const key = `${name}\n${beside ?? ""}\n${excluded ?? ""}`;
    let lookup = this.region.lookups.get(key);
    if (!lookup) {
      lookup = new Lookup(this.region, name, beside, excluded);
      this.region.lookups.set(key, lookup);
    }
    return lookup;
  }

  private resolve(lookup: Lookup): SourceFile | undefined {
    if (!lookup.last || lookup.lastAsker !== this.ancestors) {
      lookup.last = lookup.byFork.get(this.forkIn(lookup)) ?? this.searchAtFork(lookup);
      lookup.lastAsker = this.ancestors;
    }
    return this.store.dependencies.use(lookup.last);
  }

  private searchAtFork(lookup: Lookup): Tracked<SourceFile | undefined> {
    const found = this.store.dependencies.track(() => this.search(lookup));
    lookup.byFork.set(this.forkIn(lookup), found);
    return found;
  }

  private forkIn({ forks }: Lookup): string {
    for (const directory of this.ancestors) if (forks.has(directory)) return directory;
    return "";
  }

  private search({ name, beside, excluded, forks }: Lookup): SourceFile | undefined {
    const { store, region } = this;
    if (posix.isAbsolute(name)) return undefined;
    const listed = region.includeDirectories.map((directory) => posix.join(directory, name));
    const direct = [...(beside ? [posix.join(beside, name)] : []), ...listed.filter((file) => file !== excluded)];
    const header = this.firstOf(direct);
    if (header) return header;

    const candidates = this.candidates(name);
    if (forks.size === 0) {
      for (const { base } of candidates) for (const directory of prefixesOf(base)) forks.add(directory);
      for (const path of store.prelude.preferredDirectories) forks.add(path.split("/")[0]);
    }
    // Projects keep replacements for system headers that only other platforms and tools use.
    const system = !beside && store.prelude.isSystemHeader(name);
    const fitting = candidates.filter(
      (each) => each.file !== excluded && (!system || (each.published && !each.descent)),
    );
    return this.firstOf(fitting.map(({ file }) => file)) ?? store.prelude.standInFor(name);
  }

  private firstOf(files: string[]): SourceFile | undefined {
    for (const file of files) {
      const header = this.store.header(file);
      if (header) return header;
    }
    return undefined;
  }

  /** Nearest first. */
  private candidates(name: string): Candidate[] {
    const suffix = posix.normalize(name).replace(/^(?:\.\.\/)+/, "");
    const suffixes = [suffix];
    for (const [directory, fallback] of this.store.prelude.fallbacks) {
      if (suffix.startsWith(`${directory}/`)) suffixes.push(fallback + suffix.slice(directory.length));
    }
    // The sort is stable, so ties go to the name as written, then to the first path.
    return suffixes
      .flatMap((ending) => this.store.filesEndingWith(ending).map((file) => this.candidate(file, ending)))
      .sort((a, b) => a.descent - b.descent || b.shared - a.shared);
  }

  private candidate(file: string, suffix: string): Candidate {
    const base = file.slice(0, -suffix.length).split("/").slice(0, -1);
    const shared = this.homes.map((home) => commonLength(home, base));
    const descent = base.slice(Math.max(...shared)).filter((segment) => !INCLUDE_DIRECTORY.test(segment)).length;
    return { file, base, descent, shared: shared[0], published: INCLUDE_DIRECTORY.test(base.at(-1) ?? "") };
  }
}

function prefixesOf(segments: string[]): string[] {
  return segments.map((_, index) => segments.slice(0, index + 1).join("/"));
}

function commonLength(a: string[], b: string[]): number {
  let length = 0;
  while (length < a.length && a[length] === b[length]) length++;
  return length;
}
