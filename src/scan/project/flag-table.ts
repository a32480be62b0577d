import { parentOf } from "../../project/paths.js";
import type { CompileFlags } from "../../project/project.js";
import { macroName } from "../discovery/compiler-arguments.js";

/** The flags of each C file: the user's own, over those of the compilation database. */
export class FlagTable {
  /** Files, and the directories above them with the flags of their first file. */
  private readonly recorded: Map<string, CompileFlags>;

  constructor(
    private readonly given: CompileFlags,
    database: ReadonlyMap<string, CompileFlags>,
  ) {
    this.recorded = new Map(database);
    const depth = (file: string): number => file.split("/").length;
    for (const [file, flags] of [...database].sort(([a], [b]) => depth(a) - depth(b) || (a < b ? -1 : 1))) {
      for (let above = parentOf(file); !this.recorded.has(above); above = parentOf(above)) {
        this.recorded.set(above, flags);
      }
    }
  }

  flagsFor(file: string): CompileFlags {
    const { given } = this;
    const recorded = this.nearestRecorded(file);
    if (!recorded) return given;
    const overruled = new Set([...given.defines.map(macroName), ...given.undefines]);
    const stands = (macro: string): boolean => !overruled.has(macroName(macro));
    return {
      includeDirectories: [...new Set([...given.includeDirectories, ...recorded.includeDirectories])],
      defines: [...recorded.defines.filter(stands), ...given.defines],
      undefines: [...recorded.undefines.filter(stands), ...given.undefines],
    };
  }

  /** A database lists no headers and no new files, so these borrow from their closest neighbour. */
  private nearestRecorded(file: string): CompileFlags | undefined {
    let flags = this.recorded.get(file) ?? this.recorded.get(file.replace(/\.h$/, ".c"));
    for (let above = file; !flags && above !== ""; ) {
      above = parentOf(above);
      flags = this.recorded.get(above);
    }
    return flags;
  }
}
