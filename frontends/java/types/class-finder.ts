import { simpleName } from "../../../src/ir/type-names.js";
import type { SourceTree } from "../../../src/project/project.js";
import { subtypeKey, typeKey } from "../index-keys.js";
import { type ClassOutline, FINAL, type FileOutline, PRIVATE } from "../outline/outline.js";
import { readOutline } from "../outline/read-outline.js";
import { libraryTable } from "./library-table.js";
import type { Memo } from "./memo.js";

function sharedDirectories(first: string, second: string): number {
  let shared = 0;
  for (let i = 0; i < first.length && first[i] === second[i]; i++) if (first[i] === "/") shared++;
  return shared;
}

/** Finds top-level classes in the project, else in the library table. */
export class ClassFinder {
  /** The length of all the text that remembered outlines keep alive. */
  charactersHeld = 0;
  readonly outlineOf: (file: string) => FileOutline;
  private readonly filesDeclaring: (qualifiedName: string) => readonly string[];

  constructor(
    private readonly tree: SourceTree,
    memo: Memo,
  ) {
    this.outlineOf = memo.of((file) => {
      const text = tree.readDeclarations(file) ?? "";
      this.charactersHeld += text.length;
      return readOutline(text, file);
    });
    this.filesDeclaring = memo.of((qualifiedName) => tree.filesProviding(typeKey(qualifiedName)));
  }

  /** Of several classes with one name, the one whose path shares most with that of `from`. */
  find(qualifiedName: string, from: FileOutline): ClassOutline | undefined {
    const files = this.filesDeclaring(qualifiedName);
    if (files.length === 0) return libraryTable().find(qualifiedName);
    const nearness = (file: string): number => sharedDirectories(file, from.file ?? "");
    const nearest = files.reduce((best, file) => (nearness(file) > nearness(best) ? file : best));
    return this.outlineOf(nearest).topLevel.get(simpleName(qualifiedName));
  }

  /** The other files that may hold a direct subtype of `parent`. */
  filesExtending(parent: ClassOutline): readonly string[] {
    if (parent.kind === "enum" || parent.modifiers & (FINAL | PRIVATE) || parent.outer?.method) return [];
    return this.tree.filesProviding(subtypeKey(parent.name)).filter((file) => file !== parent.source.file);
  }
}
