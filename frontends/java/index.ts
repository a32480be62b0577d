import type { Unit } from "../../src/ir/ir.js";
import type { FrontEnd, SourceTree } from "../../src/project/project.js";
import { SourceFile } from "./lowering/source-file.js";
import { lowerUnit } from "./lowering/unit.js";
import { parseFile } from "./syntax/repair.js";
import { TypeSystem } from "./types/type-system.js";

export function createJavaFrontEnd(tree: SourceTree): FrontEnd {
  let types = new TypeSystem(tree);
  return {
    lower(file: string): Unit {
      if (!types.isReusable) types = new TypeSystem(tree);
      const text = tree.read(file) ?? "";
      const outline = types.finder.outlineOf(file);
      const syntax = parseFile(text, outline);
      return lowerUnit(new SourceFile(file, text, syntax, outline, types));
    },
  };
}
