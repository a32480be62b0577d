import { realpathSync, statSync } from "node:fs";
import path from "node:path";
import type { Problem } from "../../ir/ir.js";
import { describeFailure } from "../../project/file-faults.js";
import { languageOf } from "../../project/language.js";
import { childOf, leavesRoot, parentOf, projectPath } from "../../project/paths.js";
import { UserError } from "../../project/user-error.js";
import type { EngineRequest } from "../scan-types.js";
import { compilePatterns, IgnoreRules } from "./ignore-rules.js";
import { type Listing, walk } from "./walk.js";

/** The project's files. Every list is sorted. */
export interface Inventory {
  files: string[];
  /** The source files in the languages of the scope, excluded and ignored ones included. */
  sources: string[];
  ignored: ReadonlySet<string>;
  /** The source files to report on. */
  scope: string[];
  /** The sources that a scan of the whole root would report on too. */
  outside: string[];
  excludedFiles: number;
  problems: Problem[];
  warnings: string[];
}

function realPathOf(target: string): string {
  try {
    return realpathSync(target);
  } catch (error) {
    throw new UserError(`cannot scan '${projectPath(process.cwd(), target)}': ${describeFailure(error)}`);
  }
}

function nameInRoot(root: string, target: string): string {
  const real = realPathOf(target);
  const name = [projectPath(realPathOf(root), real), projectPath(root, target)].find((file) => !leavesRoot(file));
  if (name === undefined) throw new UserError(`cannot scan '${target}': it lies outside the root '${root}'`);
  return name;
}

function isAtOrBelow(file: string, paths: ReadonlySet<string>): boolean {
  let above = file;
  while (above !== "" && !paths.has(above)) above = parentOf(above);
  return paths.has(above);
}

/** Adds the names under which the paths' symbolic links are listed. */
function withLinkTargets(named: string[], aliases: [link: string, target: string][]): Set<string> {
  const paths = new Set(named);
  for (const [link, target] of aliases) {
    for (const file of named) if (file.startsWith(`${link}/`)) paths.add(childOf(target, file.slice(link.length + 1)));
  }
  for (let before = 0; before < paths.size; ) {
    before = paths.size;
    for (const [link, target] of aliases) if (isAtOrBelow(link, paths)) paths.add(target);
  }
  return paths;
}

function listProject(root: string, named: string[], warnings: string[]): Listing {
  const inherited = IgnoreRules.inheritedBy(root);
  const listing = walk(root, named, inherited ?? IgnoreRules.NONE);
  if (listing.ignored.size === 0 || listing.ignored.size < listing.sources.length) return listing;
  // Some source packages ship a .gitignore that hides the whole tree.
  if (!inherited) listing.ignored.clear();
  const advice = inherited ? "name files or directories to scan them" : "it is disregarded outside a repository";
  warnings.push(`.gitignore hides every source file; ${advice}`);
  return listing;
}

/** Finds the project's files, and which of them the request asks about. */
export function discover({ root, paths, excludes }: Pick<EngineRequest, "root" | "paths" | "excludes">): Inventory {
  const named = paths.map((target) => nameInRoot(root, path.resolve(target)));
  if (!statSync(realPathOf(root)).isDirectory()) throw new UserError(`the root '${root}' is not a directory`);
  const warnings: string[] = [];
  const listing = listProject(root, named, warnings);
  const exclusions = compilePatterns(excludes);
  const isExcluded = (file: string): boolean => excludes.length > 0 && exclusions.ignores(file);

  const asked = withLinkTargets(
    named,
    [...listing.aliases].filter(([link]) => !isExcluded(link)),
  );
  const sources = listing.sources.sort();
  const scope: string[] = [];
  const outside: string[] = [];
  let excludedFiles = 0;
  for (const file of sources) {
    if (listing.ignored.has(file)) continue;
    const isAsked = isAtOrBelow(file, asked);
    if (!isExcluded(file)) (isAsked ? scope : outside).push(file);
    else if (isAsked) excludedFiles++;
  }

  const languages = new Set(scope.map(languageOf));
  const isRelevant = (file: string): boolean => languages.has(languageOf(file));
  return {
    files: listing.files.sort(),
    sources: sources.filter(isRelevant),
    ignored: listing.ignored,
    scope,
    outside: outside.filter(isRelevant),
    excludedFiles,
    problems: listing.problems.filter(
      ({ file }) => file === "." || (isAtOrBelow(file, asked) && !isExcluded(file) && !isExcluded(`${file}/`)),
    ),
    warnings,
  };
}
