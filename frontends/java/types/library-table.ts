import { readFileSync } from "node:fs";
import path from "node:path";
import { simpleName } from "../../../src/ir/type-names.js";
import { packageRoot } from "../../../src/project/installation.js";
import type { ClassOutline } from "../outline/outline.js";
import { readOutline } from "../outline/read-outline.js";

/** The JDK's public classes, for trees that do not hold its source. Each is parsed when it is first asked for. */
class LibraryTable {
  private readonly classes = new Map<string, string | ClassOutline>();
  private readonly qualifiedNames = new Map<string, string>();

  constructor() {
    for (const line of readFileSync(path.join(packageRoot, "rules/library/java-types.txt"), "latin1").split("\n")) {
      const tab = line.indexOf("\t");
      if (tab < 0) continue;
      const name = line.slice(0, tab);
      this.classes.set(name, line.slice(tab + 1));
      this.qualifiedNames.set(simpleName(name), name);
    }
  }

  find(qualifiedName: string): ClassOutline | undefined {
    const entry = this.classes.get(qualifiedName);
    if (typeof entry !== "string") return entry;
    const packageName = qualifiedName.slice(0, qualifiedName.lastIndexOf("."));
    const [outline] = readOutline(`package ${packageName};${entry}`, undefined).topLevel.values();
    this.classes.set(qualifiedName, outline);
    return outline;
  }

  /** The table writes a class by its simple name if no other has it. */
  qualifiedName(name: string): string | undefined {
    return this.qualifiedNames.get(name);
  }
}

let table: LibraryTable | undefined;

export function libraryTable(): LibraryTable {
  table ??= new LibraryTable();
  return table;
}
