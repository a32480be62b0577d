import type { Unit } from "../ir/ir.js";
import type { Library } from "../program/library-model.js";
import { MemoryTree } from "../project/memory-tree.js";
import type { CompileFlags, LoadedUnit, Project } from "../project/project.js";
import { indexKeys } from "./index/index-keys.js";
import { FrontEnds } from "./project/front-ends.js";

const NO_FLAGS: CompileFlags = { includeDirectories: [], defines: [], undefines: [] };

type MemoryUnit = LoadedUnit & Pick<Unit, "problems">;

interface MemoryProject extends Project {
  unit(file: string): MemoryUnit | undefined;
}

/** A project of the given texts, by file name. */
export function memoryProject(files: Record<string, string>, library: Library): MemoryProject {
  const tree = new MemoryTree(files, (file, text) => indexKeys(file, text, library.reentrantMarkers));
  const frontEnds = new FrontEnds(tree, library, () => NO_FLAGS);
  const units = new Map<string, MemoryUnit>();
  return {
    dependencies: tree.dependencies,
    filesProviding: (key) => tree.filesProviding(key),
    unit(file: string): MemoryUnit | undefined {
      if (!units.has(file) && tree.read(file) !== undefined) {
        const unit = frontEnds.lower(file);
        const functions = unit.functions.map((body) => ({ ...body, size: body.instructions.length }));
        units.set(file, { ...unit, functions, body: (index) => unit.functions[index] });
      }
      return units.get(file);
    },
  };
}
