import fs from "node:fs";
import path from "node:path";
import { languageOf } from "../../project/language.js";
import { leavesRoot, projectPath } from "../../project/paths.js";
import { commitNamed, contentsOf, ignoredFiles, type TreeEntry, treeEntries } from "./git.js";

const INCLUDED_NAME = /#[ \t]*include[ \t]*["<](?:[^">\n]*\/)?([^">\n]+)/g;

/** A file to export: from a repository's objects, or without an entry from the work tree. */
interface Item {
  file: string;
  repository: string;
  entry?: TreeEntry;
}

function listItems(root: string, repository: string, commit: string): Item[] {
  const directory = path.join(root, repository);
  const items = treeEntries(directory, commit).flatMap((entry): Item[] => {
    const file = path.posix.join(repository, entry.file);
    if (entry.file.split("/").includes("..")) return [];
    if (entry.kind !== "submodule") return [{ file, repository, entry }];
    if (!fs.existsSync(path.join(root, file, ".git"))) return [];
    const recorded = commitNamed(path.join(root, file), entry.id) ?? "HEAD";
    return listItems(root, file, recorded);
  });
  // Generated headers have no history, and without them the two scans would differ in more than the change.
  const tracked = new Set(items.map(({ file }) => file));
  const ignored = ignoredFiles(directory).map((file) => ({ file: path.posix.join(repository, file), repository }));
  return [...items, ...ignored.filter(({ file }) => !tracked.has(file))];
}

function* readItems(root: string, items: Item[]): Generator<[file: string, content: Buffer]> {
  for (const repository of new Set(items.map((item) => item.repository))) {
    const entries = items.flatMap((item) => (item.repository === repository && item.entry) || []);
    for (const [{ file }, content] of contentsOf(path.join(root, repository), entries)) {
      yield [path.posix.join(repository, file), content];
    }
  }
  for (const { file, entry } of items) {
    const source = path.join(root, file);
    if (!entry && fs.existsSync(source) && fs.statSync(source).isFile()) yield [file, fs.readFileSync(source)];
  }
}

/**
 * Writes the files of a commit that a scan may read into `target`, and lists them. It runs no git filter or hook, and
 * touches neither the work tree nor the index.
 */
export async function exportTree(
  root: string,
  commit: string,
  target: string,
  signal?: AbortSignal,
): Promise<string[]> {
  const items = listItems(root, "", commit);
  const links = items.filter(({ entry }) => entry?.kind === "link");
  const waiting = new Set(items.filter(({ entry }) => entry?.kind !== "link"));
  const wantedNames = new Set([".gitignore"]);
  const written: string[] = [];

  function place(file: string): string {
    fs.mkdirSync(path.dirname(path.join(target, file)), { recursive: true });
    return path.join(target, file);
  }
  const wanted = (): Item[] =>
    [...waiting].filter(({ file }) => languageOf(file) || wantedNames.has(path.basename(file)));

  // A file of any name may be included, and include others in turn.
  for (let round = wanted(); round.length > 0; round = wanted()) {
    for (const item of round) waiting.delete(item);
    for (const [file, content] of readItems(root, round)) {
      await fs.promises.writeFile(place(file), content, { signal });
      written.push(file);
      for (const [, name] of content.toString().matchAll(INCLUDED_NAME)) wantedNames.add(name);
    }
  }
  // Last, and never below another link, so that nothing is written outside the target.
  const linkNames = links.map(({ file }) => file);
  for (const [file, destination] of readItems(root, links)) {
    if (linkNames.some((link) => file.startsWith(`${link}/`)) || fs.existsSync(path.join(target, file))) continue;
    const reached = path.resolve(root, path.dirname(file), destination.toString());
    const inRoot = projectPath(root, reached);
    // As git does where it cannot make links.
    if (process.platform === "win32") fs.writeFileSync(place(file), destination);
    else fs.symlinkSync(leavesRoot(inRoot) ? reached : path.join(target, inRoot), place(file));
  }
  return written;
}
