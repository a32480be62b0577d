import type { SyntaxNode } from "../../syntax-tree.js";
import { type ClassOutline, STATIC } from "../outline/outline.js";
import { NONE } from "../outline/syntax-reader.js";
import { classType } from "../types/type.js";
import { initializeField } from "./assignments.js";
import type { Body } from "./body.js";
import { createObject } from "./creation.js";
import { enclosingInstance, instanceField, staticField } from "./names.js";
import type { SourceFile } from "./source-file.js";
import { lowerBlock } from "./statements.js";
import { childrenIn, type Range, Refusal, required } from "./syntax.js";
import type { Value } from "./value.js";

/** The code of a class that lies outside its methods, in order: declarators, blocks and enum constants. */
export interface Initializers {
  instance: SyntaxNode[];
  static: SyntaxNode[];
}

export function initializersOf(source: SourceFile, owner: ClassOutline, members: readonly SyntaxNode[]): Initializers {
  const found: Initializers = { instance: [], static: [] };
  for (const member of members) {
    if (member.type === "block") found.instance.push(member);
    else if (member.type === "static_initializer" || member.type === "enum_constant") found.static.push(member);
    for (const declarator of childrenIn(member, "declarator")) {
      const name = declarator.child("value") && declarator.child("name");
      const field = name && owner.fields.get(source.textOf(name));
      if (field && !source.types.constantOf(field))
        (field.modifiers & STATIC ? found.static : found.instance).push(declarator);
    }
  }
  return found;
}

/** A field of the class whose code is being lowered. */
export function ownField(body: Body, name: string, range: Range): Value {
  const { owner } = body.scope;
  const field = body.types.members.field(owner, name);
  if (!field) throw new Refusal("syntax error");
  if (field.outline.modifiers & STATIC) return staticField(body, field, range);
  return instanceField(body, enclosingInstance(body, owner, range), range, field, range);
}

export function lowerInitializers(body: Body, parts: readonly SyntaxNode[]): void {
  for (const part of parts) {
    if (part.type === "block" || part.type === "static_initializer") {
      lowerBlock(body, part.type === "block" ? part : part.children[1]);
      continue;
    }
    const nameNode = required(part, "name");
    const name = body.source.textOf(nameNode);
    if (part.type === "enum_constant") {
      const nodes = part.child("arguments")?.children ?? NONE;
      const range = { start: nameNode.start, end: (part.child("arguments") ?? nameNode).end };
      createObject(body, { type: classType(body.scope.owner), nodes, classBody: part.child("body"), range, name });
    } else initializeField(body, ownField(body, name, nameNode), part);
  }
}
