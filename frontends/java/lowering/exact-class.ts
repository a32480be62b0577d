import { withoutParentheses } from "../../syntax-tree.js";
import { type ClassOutline, FINAL, type FieldOutline, INITIALIZED, PRIVATE } from "../outline/outline.js";
import type { Type } from "../types/type.js";
import type { SourceFile } from "./source-file.js";
import { childOfType } from "./syntax.js";

function declarationOf(type: Type): ClassOutline | undefined {
  return type.kind === "class" ? type.declaration : undefined;
}

function findExactClass(source: SourceFile, field: FieldOutline): ClassOutline | undefined {
  const { created, modifiers, owner } = field;
  const scope = { owner };
  let exact = created && ("source" in created ? created : declarationOf(source.types.names.resolve(created, scope)));
  if (modifiers & INITIALIZED && !exact) return undefined;
  if (modifiers & FINAL && exact) return exact;
  if (owner.source !== source.outline || !(modifiers & (PRIVATE | FINAL))) return undefined;
  for (const { children } of source.effects.assignmentsTo(field.name)) {
    const value = children[2] && withoutParentheses(children[2]);
    if (value?.type === "null_literal") continue;
    const type =
      value?.type === "object_creation_expression" && !childOfType(value, "class_body") && value.child("type");
    const assigned = type ? declarationOf(source.typeAt(type, scope)) : undefined;
    if (!assigned || (exact && exact !== assigned)) return undefined;
    exact = assigned;
  }
  return exact;
}

/** The one class whose instances a field ever holds, where every store to it is in sight and is a `new`. */
export function exactClassOf(source: SourceFile, field: FieldOutline): ClassOutline | undefined {
  if (!source.exactFields.has(field)) source.exactFields.set(field, findExactClass(source, field));
  return source.exactFields.get(field);
}
