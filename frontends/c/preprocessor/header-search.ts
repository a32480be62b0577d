import { posix } from "node:path";
import type { Tracked } from "../../../src/project/dependencies.js";
import type { Part, SourceFile } from "./source-file.js";
import type { SourceStore } from "./source-store.js";

const HEADER_NAME = /^(?:"([^"\n]+)"|<([^>\n]+)>)/;
const INCLUDE_DIRECTORY = /^(?:include|inc)$/;

/** Where a header's name leads. */
export interface Resolution {
  header: SourceFile | undefined;
  /** It holds for the files of this top-level directory and these `-I` flags. */
  region: Region;
  /** Set if it holds only for the files of one directory. */
  directory: string | undefined;
}

interface Region {
  top: string;
  includeDirectories: readonly string[];
  /** By the header's name as it is spelt, and where the search starts. */
  resolutions: Map<string, Tracked<Resolution>>;
}

interface Candidate {
  file: string;
  /** Directories to descend from the nearest ancestor of the scanned file, not counting `include`. */
  descent: number;
  /** Directories that it has in common with the scanned file. */
  shared: number;
  /** Whether the directory that the header's name starts from is called `include`. */
  published: boolean;
}

/** Finds the headers of one scanned file: beside their includer, by `-I`, or else the nearest of that name. */
export class HeaderSearch {
  private readonly directory: string;
  private readonly homes: string[][];
  private readonly region: Region;

  /** What `previous` found is used again where it still holds. */
  constructor(
    readonly store: SourceStore,
    file: string,
    includeDirectories: readonly string[],
    previous: HeaderSearch | undefined,
  ) {
    this.directory = posix.dirname(file);
    const home = this.directory.split("/");
    const preferred = store.prelude.preferredDirectories.map((path) => path.split("/"));
    // A file of one architecture has no use for the headers of the preferred one.
    this.homes = [home, ...preferred.filter((path) => path[0] !== home[0])];
    const region = previous?.store === store ? previous.region : undefined;
    const isSame = region?.top === home[0] && region.includeDirectories.join("\n") === includeDirectories.join("\n");
    this.region = isSame ? region : { top: home[0], includeDirectories, resolutions: new Map() };
  }

  /** The header of an `#include`. `expand` gives its operand when that is a macro. */
  included(directive: Part, expand: (directive: Part) => string): SourceFile | undefined {
    if (!this.holds(directive.resolution)) {
      const resolution = this.resolve(directive.operandText, directive.source);
      if (!resolution) return this.find(expand(directive), directive.source);
      directive.resolution = resolution;
    }
    return this.store.dependencies.use(directive.resolution).header;
  }

  /** `spelling` has its quotes or angle brackets. */
  find(spelling: string, includer: SourceFile): SourceFile | undefined {
    const resolution = this.resolve(spelling, includer);
    return resolution && this.store.dependencies.use(resolution).header;
  }

  private holds(resolution: Tracked<Resolution> | undefined): resolution is Tracked<Resolution> {
    if (resolution?.value.region !== this.region) return false;
    return resolution.value.directory === undefined || resolution.value.directory === this.directory;
  }

  private resolve(spelling: string, { path }: SourceFile): Tracked<Resolution> | undefined {
    const match = HEADER_NAME.exec(spelling);
    if (!match) return undefined;
    const name = (match[1] ?? match[2]).replaceAll("\\", "/");
    const beside = match[1] === undefined ? undefined : posix.dirname(path);
    // A header that names itself, and is not found beside itself, means the one that it wraps.
    const excluded = posix.basename(path) === posix.basename(name) ? path : undefined;
    const key = `${name}\n${beside ?? ""}\n${excluded ?? ""}`;
    let resolution = this.region.resolutions.get(key);
    if (!this.holds(resolution)) {
      resolution = this.store.dependencies.track(() => this.search(name, beside, excluded));
      this.region.resolutions.set(key, resolution);
    }
    return resolution;
  }

  private search(name: string, beside: string | undefined, excluded: string | undefined): Resolution {
    const { store, region } = this;
    if (posix.isAbsolute(name)) return { header: undefined, region, directory: undefined };
    const listed = region.includeDirectories.map((directory) => posix.join(directory, name));
    const direct = [...(beside ? [posix.join(beside, name)] : []), ...listed.filter((file) => file !== excluded)];
    let header = this.firstOf(direct);
    if (header) return { header, region, directory: undefined };

    const candidates = this.candidates(name);
    // Projects keep replacements for system headers that only other platforms and tools use.
    const system = !beside && store.prelude.isSystemHeader(name);
    const fitting = candidates.filter(
      (each) => each.file !== excluded && (!system || (each.published && !each.descent)),
    );
    header = this.firstOf(fitting.map(({ file }) => file)) ?? store.prelude.standInFor(name);
    return { header, region, directory: candidates.some(({ shared }) => shared > 0) ? this.directory : undefined };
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
    return { file, descent, shared: shared[0], published: INCLUDE_DIRECTORY.test(base.at(-1) ?? "") };
  }
}

function commonLength(a: string[], b: string[]): number {
  let length = 0;
  while (length < a.length && a[length] === b[length]) length++;
  return length;
}
