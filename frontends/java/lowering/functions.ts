import type { IrFunction } from "../../../src/ir/ir.js";
import type { SyntaxNode } from "../../syntax-tree.js";
import { NON_NULL } from "../outline/outline.js";
import { selfType, type Type, UNKNOWN, VOID, valueTypeOf } from "../types/type.js";
import { Body, type Heading } from "./body.js";
import type { SourceFile } from "./source-file.js";
import { lastCharacter, type Range, walk } from "./syntax.js";
import type { Local } from "./value.js";

export interface Parameter {
  name: string;
  type: Type;
  modifiers: number;
}

export interface Definition extends Heading {
  nameRange: Range;
  range: Range;
  parameters: readonly Parameter[];
  /** Variables of the function around it. */
  captures: readonly Local[];
}

/** Identifiers in these fields of their parent are no use of a variable. */
const DECLARING_FIELDS = new Set(["name", "field", "key"]);

/** The locals of `body` that the code in `node` names. */
export function capturedLocals(body: Body, node: SyntaxNode): Local[] {
  const captured = new Set<Local>();
  walk(node, ({ children, type }) => {
    for (const child of type === "method_reference" ? children.slice(0, 1) : children) {
      if (child.type !== "identifier" || DECLARING_FIELDS.has(child.field)) continue;
      const local = body.locals.get(body.source.textOf(child));
      if (local) captured.add(local);
    }
  });
  return [...captured];
}

/** Makes a function with the code that `lower` emits. It gets the captured variables, which parameters may hide. */
export function defineFunction(
  source: SourceFile,
  definition: Definition,
  lower: (body: Body, captures: Local[]) => void,
): { made: IrFunction; body: Body } {
  const { name, key, range, returns } = definition;
  const span = source.span(definition.nameRange);
  const body = new Body(source, definition, span);
  if (definition.hasThis) body.addVariable("this", "parameter", selfType(definition.scope.owner), NON_NULL);
  const parameters = definition.parameters.map(({ name, type, modifiers }) => ({
    name,
    type,
    variable: body.addVariable(name, "parameter", type, modifiers),
  }));
  const captures = definition.captures.map((local) => ({
    ...local,
    variable: body.addVariable(local.name, "parameter", local.type),
  }));
  for (const local of [...captures, ...parameters]) body.bind(local);
  const parameterCount = body.variables.length;
  lower(body, captures);
  if (body.flow.isReached()) body.emit({ op: "return", span: source.span(lastCharacter(range)) }, true);
  const made: IrFunction = {
    name,
    key,
    span,
    lines: [source.lines.lineOf(range.start), source.lines.lineOf(range.end - 1)],
    parameterCount,
    returns: returns === VOID || (returns === UNKNOWN && !body.returned) ? "void" : valueTypeOf(returns),
    variables: body.variables,
    instructions: body.flow.finish(),
  };
  source.functions.push(made);
  return { made, body };
}
