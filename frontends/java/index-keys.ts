import { simpleName } from "../../src/ir/type-names.js";
import { skipCode } from "./outline/code-skipper.js";
import { qualify } from "./outline/outline.js";
import { SyntaxReader } from "./outline/syntax-reader.js";

/** The key of the files that declare this top-level class. */
export function typeKey(qualifiedName: string): string {
  return `type ${qualifiedName}`;
}

/** The key of the files in which a class names a direct supertype with this simple name. */
export function subtypeKey(name: string): string {
  return `subtype ${name}`;
}

/** The keys under which the project's index lists a Java file. */
export function javaIndexKeys(text: string): string[] {
  const reader = new SyntaxReader(text);
  const packageName = reader.accept("package") ? reader.dottedName() : "";
  const keys = new Set<string>();
  skipCode(reader, "file", ({ name, supertypes }, braces) => {
    if (braces === 0 && name !== "") keys.add(typeKey(qualify(packageName, name)));
    for (const supertype of supertypes) keys.add(subtypeKey(simpleName(supertype.name)));
  });
  return [...keys];
}
