import { posix } from "node:path";
import type { Tracked } from "../../../src/project/dependencies.js";
import type { Part, SourceFile } from "./source-file.js";
import type { SourceStore } from "./source-store.js";

const HEADER_NAME = /^(?:"([^"\n]+)"|<([^>\n]+)>)/;
const INCLUDE_DIRECTORY = /^(?:include|inc)$/;

interface Candidate {
  file: string;
  /** Directories to descend from the nearest ancestor of the including file, not counting `include`. */
  descent: number;
  /** Directories that it has in common with the including file. */
  shared: number;
  /** Whether the directory that the header's name starts from is called `include`. */
  published: boolean;
}

/** Finds headers for the files of one directory that have the same `-I` flags. */
export class HeaderSearch {
  private readonly homes: string[][];
  private readonly nearest = new Map<string, Tracked<Candidate[]>>();

  constructor(
    readonly store: SourceStore,
    private readonly directory: string,
    private readonly includeDirectories: readonly string[],
  ) {
    const home = directory.split("/");
    const preferred = store.prelude.preferredDirectories.map((path) => path.split("/"));
    // A file of one architecture has no use for the headers of the preferred one.
    this.homes = [home, ...preferred.filter((path) => path[0] !== home[0])];
  }

  serves(directory: string, includeDirectories: readonly string[]): boolean {
    return directory === this.directory && includeDirectories.join("\n") === this.includeDirectories.join("\n");
  }

  /** The header of an `#include`. `expand` gives its operand when that is a macro. */
  included(directive: Part, expand: (directive: Part) => string): SourceFile | undefined {
    const { dependencies } = this.store;
    if (directive.searchedFrom !== this || !directive.header) {
      const operand = directive.operandText;
      if (!HEADER_NAME.test(operand)) return this.find(expand(directive), directive.source);
      directive.header = dependencies.track(() => this.find(operand, directive.source));
      directive.searchedFrom = this;
    }
    return dependencies.use(directive.header);
  }

  /** `spelling` has its quotes or angle brackets. */
  find(spelling: string, includer: SourceFile): SourceFile | undefined {
    const match = HEADER_NAME.exec(spelling);
    if (!match) return undefined;
    const { store } = this;
    const quoted = match[1] !== undefined;
    const name = (match[1] ?? match[2]).replaceAll("\\", "/");
    if (posix.isAbsolute(name)) return undefined;
    const directories = quoted ? [posix.dirname(includer.path), ...this.includeDirectories] : this.includeDirectories;
    for (const [index, directory] of directories.entries()) {
      const file = posix.join(directory, name);
      // A header that names itself in angle brackets means the one that it wraps.
      const header = file === includer.path && !(quoted && index === 0) ? undefined : store.header(file);
      if (header) return header;
    }
    // Projects keep replacements for system headers that only other platforms and tools use.
    const system = !quoted && store.prelude.isSystemHeader(name);
    for (const { file, descent, published } of store.dependencies.memo(this.nearest, name, () => this.rank(name))) {
      if (file === includer.path || (system && (descent > 0 || !published))) continue;
      const header = store.header(file);
      if (header) return header;
    }
    return store.prelude.standInFor(name);
  }

  private rank(name: string): Candidate[] {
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
    return { file, descent, shared: shared[0], published: INCLUDE_DIRECTORY.test(base.at(-1) ?? "") };
  }
}

function commonLength(a: string[], b: string[]): number {
  let length = 0;
  while (length < a.length && a[length] === b[length]) length++;
  return length;
}
