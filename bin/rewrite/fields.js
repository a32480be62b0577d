// tsconfig.json has fields assigned in the constructor, which V8 runs faster than declarations. A field that then
// starts with no value would come later, and give its object another shape.
import ts from "typescript";
import { mayBe } from "./types.js";

export function unsetField(node, { checker }) {
  if (!ts.isPropertyDeclaration(node) || node.initializer) return undefined;
  if (ts.getCombinedModifierFlags(node) & (ts.ModifierFlags.Abstract | ts.ModifierFlags.Ambient)) return undefined;
  return mayBe(checker.getTypeAtLocation(node), ts.TypeFlags.Undefined)
    ? node.getText().replace(/;?$/, " = undefined;")
    : undefined;
}
