import type { Unit } from "../../src/ir/ir.js";
import type { FrontEnd, SourceTree } from "../../src/project/project.js";
import { describeDeclarations } from "./declarations.js";
import { SourceFile } from "./lowering/source-file.js";
import { lowerUnit } from "./lowering/unit.js";
import type { FileOutline } from "./outline/outline.js";
import { parseFile } from "./syntax/repair.js";
import { TypeSystem } from "./types/type-system.js";

export interface JavaFrontEnd extends FrontEnd {
  /** A text that changes whenever anything does that another file can learn from this one. */
  declarationsOf(file: string): string;
}

export function createJavaFrontEnd(tree: SourceTree): JavaFrontEnd {
  let types = new TypeSystem(tree);
  const outlineOf = (file: string): FileOutline => {
    if (!types.isReusable) types = new TypeSystem(tree);
    return types.finder.outlineOf(file);
  };
  return {
    declarationsOf: (file) => describeDeclarations(outlineOf(file)),
    lower(file: string): Unit {
      const text = tree.read(file) ?? "";
      const outline = outlineOf(file);
      const syntax = parseFile(text, outline);
      return lowerUnit(new SourceFile(file, text, syntax, outline, types));
    },
  };
}
