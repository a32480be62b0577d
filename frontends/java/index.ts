import Java from "tree-sitter-java";
import type { Unit } from "../../src/ir/ir.js";
import type { FrontEnd, SourceTree } from "../../src/project/project.js";
import { SyntaxParser } from "../syntax-tree.js";
import { SourceFile } from "./lowering/source-file.js";
import { lowerUnit } from "./lowering/unit.js";
import { parseFile } from "./repair.js";
import { TypeSystem } from "./types/type-system.js";

export function createJavaFrontEnd(tree: SourceTree): FrontEnd {
  const parser = new SyntaxParser(Java);
  let types = new TypeSystem(tree);
  return {
    lower(file: string): Unit {
      if (!types.isReusable) types = new TypeSystem(tree);
      const text = tree.read(file) ?? "";
      const outline = types.finder.outlineOf(file);
      const syntax = parseFile(parser, text, outline);
      return lowerUnit(new SourceFile(file, text, syntax, outline, types));
    },
  };
}
