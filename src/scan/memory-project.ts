import type { Library } from "../program/library-model.js";
import { MemoryTree } from "../project/memory-tree.js";
import type { CompileFlags, LoadedUnit, Project } from "../project/project.js";
import { indexKeys } from "./index/index-keys.js";
import { FrontEnds } from "./project/front-ends.js";

const NO_FLAGS: CompileFlags = { includeDirectories: [], defines: [], undefines: [] };

/** A project of the given texts, by file name. */
export function memoryProject(files: Record<string, string>, library: Library): Project {
  const tree = new MemoryTree(files, (file, text) => indexKeys(file, text, library.reentrantMarkers));
  const frontEnds = new FrontEnds(tree, library, () => NO_FLAGS);
  const units = new Map<string, LoadedUnit>();
  return {
    dependencies: tree.dependencies,
    filesProviding: (key) => tree.filesProviding(key),
    unit(file: string): LoadedUnit | undefined {
      if (!units.has(file) && tree.read(file) !== undefined) {
        const unit = frontEnds.lower(file);
        units.set(file, { ...unit, body: (index) => unit.functions[index] });
      }
      return units.get(file);
    },
  };
}
