import type { SyntaxNode } from "../../syntax-tree.js";
import { converted } from "../declarations/arithmetic.js";
import { hasAttribute, UNWATCHED } from "../declarations/attributes.js";
import { DeclarationReader, type Declarator, type Specifiers } from "../declarations/declaration-reader.js";
import { declareUnlessVariable, initialConstant } from "../declarations/entities.js";
import type { VariableEntity } from "../declarations/scope.js";
import { type CType, isInteger, RecordType, valueTypeOf } from "../declarations/types.js";
import type { Name } from "../preprocessor/names.js";
import type { FunctionContext } from "./function-context.js";
import { initialize } from "./initializers.js";
import { mentionedVariables } from "./operands.js";
import { placeAt } from "./values.js";

const MOST_FIELDS = 32;

/** The tree has one child for each declarator, after the type. The tokens have the rest. */
export function lowerDeclaration(context: FunctionContext, node: SyntaxNode): void {
  const { list, body } = context;
  const from = body.first(node);
  if (list.text(from) === "__label__") {
    for (const { name } of list.tokens.slice(from + 1, body.last(node))) if (name) context.jumps.declareLabel(name);
    return;
  }
  const reader = new DeclarationReader(list, context.scope, from);
  const specifiers = reader.specifiers(false);
  for (const child of node.children.slice(1)) {
    const declarator = reader.declarator(specifiers);
    const { name } = declarator;
    const value = child.type === "init_declarator" ? child.children[2] : undefined;
    if (name && !declareUnlessVariable(reader, name, { specifiers, declarator, from, to: reader.at })) {
      if (!specifiers.storage) declareAutomatic(context, name, specifiers, declarator, value);
      else {
        const constant = value && initialConstant(reader, declarator, body.first(value), body.last(value) + 1);
        declareLasting(context, name, specifiers, declarator, constant);
      }
    }
    reader.at = (value ? body.last(value) + 1 : reader.at) + 1;
  }
}

function declareLasting(
  context: FunctionContext,
  name: Name,
  { storage }: Specifiers,
  { type, volatile }: Declarator,
  constant: bigint | undefined,
): void {
  const outer = storage === "extern" ? context.file.scope.lookup(name) : undefined;
  const key = storage === "extern" ? name.text : `${context.file.source.path}:${context.name}.${name.text}`;
  context.scope.declare(name, outer?.kind === "variable" ? outer : { kind: "variable", type, constant, volatile, key });
}

function declareAutomatic(
  context: FunctionContext,
  name: Name,
  specifiers: Specifiers,
  declarator: Declarator,
  value: SyntaxNode | undefined,
): void {
  const { list, flow, body } = context;
  const { at, type, attributes } = declarator;
  const volatile = declarator.volatile || hasAttribute(attributes, UNWATCHED);
  const entity: VariableEntity = { kind: "variable", type, constant: undefined, volatile, key: undefined };
  if (type.kind === "array") readLengths(context, at);
  const variable = context.addLocal(name, at, entity, "local");
  const span = context.span(at, at);
  if (value) {
    // The `=` of a declaration may be the user's where its name is a macro's, and the other way round.
    const site = { first: at, last: body.last(value), key: body.first(value) - 1 };
    const initial = initialize(context, placeAt(variable, span), type, value, site);
    if (specifiers.inferred && initial) {
      entity.type = initial.type;
      context.variables[variable].type = valueTypeOf(initial.type);
    }
    if (declarator.constant && !declarator.volatile && isInteger(entity.type) && initial?.constant !== undefined) {
      entity.constant = converted(initial.constant, entity.type);
    }
  } else {
    const fields = type.kind === "struct" ? scalarFields(type, []) : undefined;
    if (fields && fields.length > 0) context.variables[variable].fields = fields;
    context.emit({ op: "declare", variable, span, next: flow.label() }, at);
  }
  const cleanup = attributes.find((attribute) => attribute.name === "cleanup" && attribute.arguments >= 0);
  context.jumps.addVariable(variable, at, cleanup && list.text(cleanup.arguments + 1));
}

/** The length of a variable-length array reads its variables. */
function readLengths(context: FunctionContext, at: number): void {
  const { list, flow } = context;
  let end = at + 1;
  while (list.text(end) === "[") end = list.after(end);
  const operands =
    list.find("sizeof", at + 2, end - 1) < end - 1 ? [] : mentionedVariables(context, at + 1, end - 1, false);
  if (operands.length === 0) return;
  context.emit(
    { op: "evaluate", value: { kind: "opaque", operands }, span: context.span(at, end - 1), next: flow.label() },
    at,
  );
}

/** Undefined unless every member is known, and is a scalar or a struct of such. */
function scalarFields(type: CType, path: string[], depth = 0): string[][] | undefined {
  if (type.kind === "pointer" || type.kind === "float" || isInteger(type)) return [path];
  if (!(type instanceof RecordType) || type.kind === "union" || !type.members || depth > MOST_FIELDS) return undefined;
  const fields: string[][] = [];
  for (const member of type.members) {
    const inner = scalarFields(member.type, member.name ? [...path, `.${member.name}`] : path, depth + 1);
    if (!inner || fields.push(...inner) > MOST_FIELDS) return undefined;
  }
  return fields;
}
