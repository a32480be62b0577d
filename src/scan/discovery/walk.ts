import { type Dirent, readdirSync, realpathSync, statSync } from "node:fs";
import path from "node:path";
import type { Problem } from "../../ir/ir.js";
import { describeFailure } from "../../project/file-faults.js";
import { languageOf } from "../../project/language.js";
import { childOf, leavesRoot, projectPath } from "../../project/paths.js";
import { ENTRIES_DIRECTORY } from "../cache/store.js";
import { IgnoreRules } from "./ignore-rules.js";

const NEVER_ENTERED = new Set([".git", ".hg", ".svn", ENTRIES_DIRECTORY]);

/** Ignored directories are listed for their generated headers, but not the large stores of other tools. */
const TOOL_DIRECTORY = /^(?:\..*|node_modules)$/;

export interface Listing {
  /** Every file, since any may be included. */
  files: string[];
  /** The C and Java files, each under one name. */
  sources: string[];
  /** The sources that git ignores. */
  ignored: Set<string>;
  /** Symbolic links to things that are listed under another name. */
  aliases: Map<string, string>;
  problems: Problem[];
}

/** Undefined inside an ignored directory. */
type Rules = IgnoreRules | undefined;

class Walk {
  readonly listing: Listing = { files: [], sources: [], ignored: new Set(), aliases: new Map(), problems: [] };
  /** The real paths of the root and of what links have led to outside it, with their names in the project. */
  private readonly mounts = new Map<string, string>();

  constructor(
    private readonly root: string,
    /** What the user named, and the directories above it. */
    private readonly named: ReadonlySet<string>,
    private readonly aboveNamed: ReadonlySet<string>,
  ) {
    this.mounts.set(realpathSync(root), "");
  }

  visitDirectory(directory: string, inherited: Rules): void {
    const absolute = path.join(this.root, directory);
    let entries: Dirent[];
    try {
      entries = readdirSync(absolute, { withFileTypes: true });
    } catch (error) {
      if (inherited) this.report(directory || ".", `directory skipped: it cannot be read (${describeFailure(error)})`);
      return;
    }
    const hasPatterns = entries.some((entry) => entry.name === ".gitignore");
    const rules = hasPatterns ? inherited?.with(path.join(absolute, ".gitignore")) : inherited;
    for (const entry of entries.sort((a, b) => (a.name < b.name ? -1 : 1))) {
      const file = childOf(directory, entry.name);
      if (entry.isSymbolicLink()) this.visitLink(file, entry.name, rules);
      else if (entry.isDirectory()) this.visitSubdirectory(file, entry.name, rules);
      else this.visitFile(file, entry.name, rules);
    }
  }

  private visitSubdirectory(directory: string, name: string, rules: Rules): void {
    if (NEVER_ENTERED.has(name)) return;
    if (rules && !rules.ignores(name, true)) this.visitDirectory(directory, rules.inside(name));
    else if (this.named.has(directory)) this.visitDirectory(directory, IgnoreRules.NONE);
    else if (this.aboveNamed.has(directory) || !TOOL_DIRECTORY.test(name)) this.visitDirectory(directory, undefined);
  }

  private visitFile(file: string, name: string, rules: Rules): void {
    this.listing.files.push(file);
    if (!languageOf(name)) return;
    this.listing.sources.push(file);
    if (this.isIgnored(file, name, rules)) this.listing.ignored.add(file);
  }

  private visitLink(link: string, name: string, rules: Rules): void {
    const ignored = this.isIgnored(link, name, rules) && !this.aboveNamed.has(link);
    const absolute = path.join(this.root, link);
    let target: string;
    let isDirectory: boolean;
    try {
      target = realpathSync(absolute);
      isDirectory = statSync(target).isDirectory();
    } catch (error) {
      const matters = languageOf(name) || (error as NodeJS.ErrnoException).code === "ELOOP";
      if (matters && !ignored) this.report(link, `symbolic link skipped: ${describeFailure(error)}`);
      return;
    }
    const listedAs = this.nameInProject(target);
    if (isDirectory && this.leadsBack(target, realpathSync(path.dirname(absolute)))) {
      if (!ignored) this.report(link, "symbolic link skipped: it leads back to a directory above it");
    } else if (listedAs !== undefined && (isDirectory || languageOf(listedAs))) {
      if (!ignored) this.listing.aliases.set(link, listedAs);
      if (!isDirectory) this.listing.files.push(link);
    } else if (!isDirectory) {
      if (!ignored && languageOf(name)) this.mounts.set(target, link);
      this.visitFile(link, name, rules);
    } else if (!ignored) {
      this.mounts.set(target, link);
      this.visitSubdirectory(link, name, rules);
    }
  }

  private leadsBack(target: string, linkDirectory: string): boolean {
    const [realRoot] = this.mounts.keys();
    return [linkDirectory, realRoot].some((directory) => !leavesRoot(projectPath(target, directory)));
  }

  private nameInProject(realPath: string): string | undefined {
    for (const [mounted, name] of this.mounts) {
      const below = projectPath(mounted, realPath);
      if (!leavesRoot(below)) return below === "" ? name : childOf(name, below);
    }
    return undefined;
  }

  private isIgnored(file: string, name: string, rules: Rules): boolean {
    return !this.named.has(file) && (rules?.ignores(name, false) ?? true);
  }

  private report(file: string, message: string): void {
    this.listing.problems.push({ file, line: 1, message });
  }
}

/** Lists the project. What the user `named` is never ignored. */
export function walk(root: string, named: readonly string[], rules: IgnoreRules): Listing {
  const aboveNamed = new Set<string>();
  for (const file of named) {
    for (let end = file.indexOf("/"); end >= 0; end = file.indexOf("/", end + 1)) aboveNamed.add(file.slice(0, end));
  }
  const walker = new Walk(root, new Set(named), aboveNamed);
  walker.visitDirectory("", rules);
  return walker.listing;
}
