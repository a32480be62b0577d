import type { GlobalDefinition } from "../../../src/ir/ir.js";
import type { VariableDefinition } from "../declarations/file-reader.js";
import { InitializerCursor, type Selector } from "../declarations/initializer-cursor.js";
import type { CType } from "../declarations/types.js";
import { isCast, startsTypeName } from "../declarations/word-shapes.js";
import { LIMITS, SourceFault } from "../limits.js";
import type { FileContext } from "./function-context.js";

type Initial = NonNullable<GlobalDefinition["initial"]>;

export function lowerGlobal(
  file: FileContext,
  { entity, specifiers, declarator, initializer }: VariableDefinition,
): GlobalDefinition {
  const { list } = file;
  const { text: name, start, end } = list.tokens[declarator.at];
  const global: GlobalDefinition = { key: entity.key ?? name, name, span: file.lines.span(start, end) };
  if (specifiers.storage === "static" && !file.source.path.endsWith(".h")) global.local = true;
  if (declarator.constant) global.constant = true;
  const initial: Initial = [];
  try {
    if (initializer >= 0)
      collect(file, initializer, list.itemEnd(initializer, list.length), declarator.type, [], initial);
  } catch (error) {
    // The names found so far are still right.
    if (!(error instanceof SourceFault)) throw error;
  }
  if (initial.length > 0) global.initial = initial;
  return global;
}

function collect(
  file: FileContext,
  from: number,
  to: number,
  type: CType,
  path: Selector[],
  into: Initial,
  depth = 0,
): void {
  const { list, scope } = file;
  if (depth > LIMITS.nesting) return;
  for (let at = from; at < to; at++) {
    const name = list.identifier(at);
    const text = list.text(at);
    if (text === "{") {
      const cursor = new InitializerCursor(list, scope, type);
      for (const [start, end] of hasWords(file, at) ? list.items(at) : []) {
        const slot = cursor.next(start);
        collect(file, slot.value, end, slot.type, [...path, ...slot.path], into, depth + 1);
      }
      at = list.close(at);
    } else if (text === "(" && (isCast(list, at, scope) || startsTypeName(list, at + 1, scope))) at = list.close(at);
    else if (list.keyword(at)) at = list.after(at + 1) - 1;
    else if (text === "." || text === "->") at++;
    else if (name && text !== "nullptr") {
      const entity = scope.lookup(name);
      const isNumber =
        entity?.kind === "typedef" || (entity && entity.kind !== "function" && entity.constant !== undefined);
      if (!isNumber) into.push({ path: path.map(spell).join(""), name: text });
    }
  }
}

function hasWords({ list }: FileContext, open: number): boolean {
  for (let at = list.close(open); at > open; at--) if (list.kind(at) === "word") return true;
  return false;
}

function spell(selector: Selector): string {
  return typeof selector === "string" ? selector : `[${selector ?? ""}]`;
}
