import type { Expression, Place, Step } from "../../../src/ir/ir.js";
import {
  type CType,
  isInteger,
  isSameType,
  memberOf,
  pointerTo,
  RecordType,
  recordName,
  targetOf,
} from "../declarations/types.js";
import { LIMITS, nestingFault } from "../limits.js";
import type { FunctionContext, Site } from "./function-context.js";
import { addressOf, nonZero, placeAt, read, used, type Value } from "./values.js";

const ZERO: Expression = { kind: "integer", value: 0 };

function extended(context: FunctionContext, place: Place, steps: Step[], site: Site): Place {
  if (place.steps.length > LIMITS.nesting) throw nestingFault(context.list.offset(site.first));
  let all = place.steps.length === 0 ? steps : place.steps;
  // Far faster than `concat`, and leaves no spare room as a spread does.
  if (all !== steps) for (const step of steps) all = all.toSpliced(all.length, 0, step);
  return placeAt(place.variable, context.spanOf(site), all, place.owner);
}

/** The place that an operand designates. A value that has none gets a temporary. */
export function placeOf(context: FunctionContext, operand: Value, site: Site): Place {
  const { expression } = operand;
  if (expression.kind === "read") return expression.place;
  if (expression.kind === "symbol") {
    const variable = context.variableOf(context.file.source.names.get(expression.name), undefined);
    return placeAt(variable, context.spanOf(site));
  }
  const place = context.temporary(site, operand.type);
  context.assign(place, expression, site);
  return place;
}

/** `at` is the index of the member's name. */
export function member(context: FunctionContext, record: Value, at: number, site: Site): Value {
  const name = context.list.text(at);
  const step = context.list.identifier(at)?.asMember ?? `.${name}`;
  const place = extended(context, placeOf(context, record, site), [step], site);
  place.owner = recordName(record.type);
  // A write to one member of a union changes all the others.
  if (record.type.kind === "union") unwatch(context, place);
  const type = memberOf(record.type, name);
  if (type.kind === "pointer" && record.type instanceof RecordType && record.type.overlays(name)) place.overlaid = true;
  return read(place, type);
}

/** `*pointer`, or with an index `pointer[index]`. */
export function dereference(
  context: FunctionContext,
  operand: Value,
  index: Expression | undefined,
  site: Site,
): Value {
  const pointer = used(operand);
  const { expression, pointee, element } = pointer;
  const type = targetOf(pointer.type);
  if (expression.kind === "function" || (type.kind === "function" && !index)) return pointer;
  if (element && !index) return { ...dereference(context, element.base, element.index, site), type };
  const selector = index && !(index.kind === "integer" && index.value === 0) ? index : undefined;
  if (expression.kind === "address" && pointee) {
    const { place } = expression;
    if (pointee.kind === "array" && isStoredAlike(pointee.target, type)) {
      return read(extended(context, place, [index ?? ZERO], site), type);
    }
    if (!selector && isStoredAlike(pointee, type)) return read(extended(context, place, [], site), type);
    if (context.isLocalStorage(place)) {
      // Seen as another type, the variable's parts are not the ones that the analysis knows.
      unwatch(context, place);
      return dereference(context, context.saved(nonZero(pointer.type, [expression]), site), index, site);
    }
  }
  const base = placeOf(context, pointer, site);
  const steps: Step[] = selector ? ["*", selector] : ["*"];
  if (index && expression.kind === "read" && isProbablyArray(context, pointer.type, base)) {
    return read(extended(context, base, [index], site), type);
  }
  return read(extended(context, base, steps, site), type);
}

/** Whether a local object of unknown type is likelier an array than a pointer that nothing has set. */
function isProbablyArray(context: FunctionContext, type: CType, place: Place): boolean {
  if (type.kind !== "unknown" || context.variables[place.variable].kind !== "local") return false;
  return !place.steps.includes("*") && (place.steps.length > 0 || !context.written.has(place.variable));
}

function isStoredAlike(a: CType, b: CType): boolean {
  if (isInteger(a) && isInteger(b)) return a.bits === b.bits;
  return (a.kind === "pointer" && b.kind === "pointer") || isSameType(a, b);
}

function unwatch(context: FunctionContext, place: Place): void {
  if (context.isLocalStorage(place)) context.variables[place.variable].volatile = true;
}

/** `&operand`. */
export function address(context: FunctionContext, operand: Value, site: Site): Value {
  if (operand.expression.kind === "function" || operand.expression.kind === "string") return operand;
  const place = placeOf(context, operand, site);
  const type = pointerTo(operand.type);
  if (place.steps.at(-1) === "*") {
    const pointer = placeAt(place.variable, place.span, place.steps.slice(0, -1), place.owner);
    pointer.overlaid = place.overlaid;
    return read(pointer, type);
  }
  context.written.add(place.variable);
  return addressOf(place, operand.type, type);
}
