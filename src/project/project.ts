import type { GlobalDefinition, IrFunction, Language, Unit } from "../ir/ir.js";
import type { Dependencies } from "./dependencies.js";

/**
 * The project's files, as front ends see them. Paths are relative to the root, with `/`, and lists are sorted.
 * Every method notes what it answered in `dependencies`.
 */
export interface SourceTree {
  readonly dependencies: Dependencies;
  /** The decoded text, with `\n` line ends and no byte-order mark; undefined if missing, unreadable or binary. */
  read(file: string): string | undefined;
  /** The same text, for a reader that uses only a Java file's declarations, and so outlasts edits to its bodies. */
  readDeclarations(file: string): string | undefined;
  /** The files with this base name, such as `list.h`. */
  filesNamed(baseName: string): readonly string[];
  /** The files whose index keys include `key`. */
  filesProviding(key: string): readonly string[];
}

/** The index key of a file that holds one of the library's marker words. */
export function markerKey(word: string): string {
  return `marker ${word}`;
}

export interface FrontEnd {
  /** Never throws for bad source. The result depends only on the tree and the options, not on earlier calls. */
  lower(file: string): Unit;
}

/** What `-I`, `-D` and `-U` say for one C file. Directories are relative to the root. */
export interface CompileFlags {
  includeDirectories: readonly string[];
  /** In order. `NAME`, `NAME=VALUE` or `NAME(x)=VALUE`. */
  defines: readonly string[];
  undefines: readonly string[];
}

/** A lowered file whose functions are decoded on demand. */
export interface LoadedUnit {
  readonly file: string;
  readonly language: Language;
  readonly includes: readonly string[];
  readonly globals: readonly GlobalDefinition[];
  readonly functions: readonly FunctionHead[];
  /** Its parts may be shared, so they must not be changed. */
  body(index: number): IrFunction;
}

/** What can be told of a function without reading its body. */
export interface FunctionHead extends Pick<IrFunction, "name" | "key" | "local" | "variant"> {
  /** The number of its instructions. */
  size: number;
}

/** The project, as the analysis sees it. In C, a function's name is the index key of the files that define it. */
export interface Project extends Pick<SourceTree, "dependencies" | "filesProviding"> {
  /** Lowers the file, or loads it from the cache. */
  unit(file: string): LoadedUnit | undefined;
}
