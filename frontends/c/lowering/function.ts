import type { IrFunction } from "../../../src/ir/ir.js";
import type { FunctionDefinition } from "../declarations/file-reader.js";
import { valueTypeOf } from "../declarations/types.js";
import type { Body } from "../syntax/body-parser.js";
import { type FileContext, FunctionContext } from "./function-context.js";
import { lowerReturn, lowerStatement } from "./statements.js";

/** Throws a SourceFault if the body cannot be lowered. */
export function lowerFunction(file: FileContext, definition: FunctionDefinition, body: Body): IrFunction {
  const { entity, type, parameters, first, nameAt } = definition;
  const { list, lines, source } = file;
  const { text: name, start, end } = list.tokens[nameAt];
  const span = lines.span(start, end);
  const context = new FunctionContext(file, body, name, type.returns, span);
  for (const { name: parameter, at, type, volatile } of parameters) {
    const variable = { kind: "variable", type, constant: undefined, volatile, key: undefined } as const;
    context.written.add(context.addLocal(parameter, at, variable, "parameter"));
  }
  for (const statement of body.root.children) lowerStatement(context, statement);
  const close = body.last(body.root);
  if (!context.isAtDeadEnd) lowerReturn(context, undefined, { first: close, last: close, key: close });
  context.jumps.finish();

  const { variables } = context;
  if (context.callsReturningTwice) {
    for (const variable of variables)
      if (variable.kind === "local" || variable.kind === "parameter") variable.volatile = true;
  }
  return {
    name,
    key: name,
    span,
    lines: [lines.lineOf(Math.min(list.offset(first), start)), lines.lineOf(list.tokens[close].end - 1)],
    parameterCount: parameters.length,
    returns: type.returns.kind === "void" ? "void" : valueTypeOf(type.returns),
    local: (entity.isStatic && !source.path.endsWith(".h")) || undefined,
    variant: undefined,
    variadic: type.signature().variadic || undefined,
    annotations: entity.annotations.length > 0 ? [...entity.annotations] : undefined,
    variables,
    instructions: context.flow.finish(),
  };
}
