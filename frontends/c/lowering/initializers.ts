import type { Place, Step } from "../../../src/ir/ir.js";
import type { SyntaxNode } from "../../syntax-tree.js";
import { InitializerCursor, type Selector } from "../declarations/initializer-cursor.js";
import { type CType, isScalar, recordName } from "../declarations/types.js";
import { lowerValue, store } from "./expressions.js";
import type { FunctionContext, Site } from "./function-context.js";
import { opaque, placeAt, readsAnything, storedAs, type Value } from "./values.js";

/** Sets the whole of an object, then each part that a braced list gives. Returns the value, if there is just one. */
export function initialize(
  context: FunctionContext,
  place: Place,
  type: CType,
  node: SyntaxNode,
  site: Site,
): Value | undefined {
  const isBraced = node.type === "initializer_list";
  if (!isBraced && type.kind !== "array") return store(context, place, type, node, site, true);
  if (isBraced && isScalar(type) && node.children.length === 1)
    return initializeNested(context, place, type, node.children[0], site);
  context.assign(place, opaque().expression, site, true);
  if (isBraced) fill(context, place, type, node);
  return undefined;
}

function initializeNested(
  context: FunctionContext,
  place: Place,
  type: CType,
  node: SyntaxNode,
  site: Site,
): Value | undefined {
  context.descend(node);
  const value = initialize(context, place, type, node, site);
  context.ascend();
  return value;
}

function stepOf(selector: Selector): Step {
  if (typeof selector === "number") return { kind: "integer", value: selector };
  return selector ?? opaque().expression;
}

function fill(context: FunctionContext, whole: Place, type: CType, braces: SyntaxNode): void {
  const { list, body } = context;
  const cursor = new InitializerCursor(list, context.scope, type);
  let from = body.first(braces) + 1;
  for (const node of braces.children) {
    const slot = cursor.next(from);
    const site = { first: from, last: body.last(node), key: from };
    from = site.last + 2;
    const owner = slot.owner ? recordName(slot.owner) : whole.owner;
    const place = placeAt(whole.variable, context.spanOf(site), [...whole.steps, ...slot.path.map(stepOf)], owner);
    if (node.type === "initializer_list") {
      context.descend(node);
      fill(context, place, slot.type, node);
      context.ascend();
      continue;
    }
    const value = lowerValue(context, node);
    // Tables of constants can be long, and tell the analysis nothing.
    const isField =
      typeof slot.path.at(-1) === "string" &&
      slot.type.kind !== "array" &&
      type.kind !== "array" &&
      !whole.steps.some((step) => typeof step !== "string");
    if (isField || readsAnything(value.expression)) context.assign(place, storedAs(value, slot.type), site, true);
  }
}
