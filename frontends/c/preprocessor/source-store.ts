import type { Dependencies, Tracked } from "../../../src/project/dependencies.js";
import type { CompileFlags, SourceTree } from "../../../src/project/project.js";
import { NameTable } from "./names.js";
import { Prelude } from "./prelude.js";
import { SourceFile } from "./source-file.js";

/** What a store may hold before it is worth starting afresh: characters of text, and names. */
const CAPACITY = { characters: 160_000_000, names: 1_500_000 };

/** What is kept from one file to the next. Nothing in it changes a result, so it can be dropped at any time. */
export class SourceStore {
  readonly names: NameTable;
  readonly prelude: Prelude;
  readonly dependencies: Dependencies;
  private readonly headers = new Map<string, Tracked<SourceFile | undefined>>();
  private readonly matches = new Map<string, Tracked<string[]>>();
  private readonly flagSources = new Map<string, SourceFile>();
  private characters = 0;

  constructor(
    private readonly tree: SourceTree,
    isModelled: (name: string) => boolean,
  ) {
    this.names = new NameTable(isModelled);
    this.prelude = new Prelude(this.names);
    this.dependencies = tree.dependencies;
  }

  get isFull(): boolean {
    return this.characters > CAPACITY.characters || this.names.size > CAPACITY.names;
  }

  /** Reads a file without keeping it. Its text still counts, for the names that it brings. */
  read(file: string): SourceFile | undefined {
    const text = this.tree.read(file);
    if (text === undefined) return undefined;
    this.characters += text.length;
    return new SourceFile(file, text, this.names);
  }

  header(file: string): SourceFile | undefined {
    return this.dependencies.memo(this.headers, file, () => this.read(file));
  }

  /** The project's files whose path ends with these whole segments. */
  filesEndingWith(suffix: string): string[] {
    return this.dependencies.memo(this.matches, suffix, () =>
      this.tree
        .filesNamed(suffix.slice(suffix.lastIndexOf("/") + 1))
        .filter((file) => file === suffix || file.endsWith(`/${suffix}`)),
    );
  }

  /** `-D` and `-U` as directives. */
  flagSource({ defines, undefines }: CompileFlags): SourceFile {
    const text = [
      ...defines.map((define) => `#define ${define.includes("=") ? define.replace("=", " ") : `${define} 1`}`),
      ...undefines.map((name) => `#undef ${name}`),
    ].join("\n");
    let source = this.flagSources.get(text);
    if (!source) {
      source = new SourceFile("<flags>", text, this.names);
      this.characters += text.length;
      this.flagSources.set(text, source);
    }
    return source;
  }
}
