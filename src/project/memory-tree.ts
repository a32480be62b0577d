import path from "node:path";
import { Dependencies } from "./dependencies.js";
import type { SourceTree } from "./project.js";

/** A project whose files are given as strings. It never changes, so it has no dependencies to note. */
export class MemoryTree implements SourceTree {
  readonly dependencies = new Dependencies();
  private readonly texts: Map<string, string>;
  private readonly providers = new Map<string, string[]>();

  constructor(files: Record<string, string>, indexKeys: (file: string, text: string) => string[]) {
    const sorted = Object.keys(files).sort();
    this.texts = new Map(sorted.map((file) => [file, files[file].replace(/\r\n?/g, "\n")]));
    for (const [file, text] of this.texts) {
      for (const key of new Set(indexKeys(file, text))) this.providers.set(key, [...this.filesProviding(key), file]);
    }
  }

  read(file: string): string | undefined {
    return this.texts.get(file);
  }

  readDeclarations(file: string): string | undefined {
    return this.read(file);
  }

  filesNamed(baseName: string): readonly string[] {
    return [...this.texts.keys()].filter((file) => path.posix.basename(file) === baseName);
  }

  filesProviding(key: string): readonly string[] {
    return this.providers.get(key) ?? [];
  }
}
