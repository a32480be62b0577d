import { type SyntaxNode, withoutParentheses } from "../../syntax-tree.js";
import { CONSTRUCTOR } from "../outline/outline.js";
import { SyntaxReader } from "../outline/syntax-reader.js";
import { functionType } from "../types/inference.js";
import type { FunctionShape } from "../types/overloads.js";
import { SOME_OBJECT, type Type, UNKNOWN, VOID } from "../types/type.js";
import { sharedFacts } from "./arguments.js";
import type { Body } from "./body.js";
import { dereference } from "./conversions.js";
import { newObject } from "./expressions.js";
import { capturedLocals, defineFunction, type Parameter } from "./functions.js";
import { methodsOf } from "./lookup.js";
import { asValue, enclosingInstance, type Meaning, meaningOf, superInstance } from "./names.js";
import type { LoweredLambda } from "./source-file.js";
import { lowerDiscarded, lowerReturnOf, lowerStatements } from "./statements.js";
import { required } from "./syntax.js";
import { type Local, localValue, type Value } from "./value.js";

export interface FunctionValue {
  value: Value;
  /** What it returns, as far as that is known. */
  returned: Type;
}

/** The bodies that suit an interface with a result as well as one without. */
const STATEMENT_FORMS = new Set([
  "block",
  "method_invocation",
  "assignment_expression",
  "update_expression",
  "object_creation_expression",
]);
const TYPE_FORMS = new Set([
  "generic_type",
  "array_type",
  "scoped_type_identifier",
  "type_identifier",
  "annotated_type",
]);

/** Undefined unless the node is a lambda or a method reference. */
export function functionShape(written: SyntaxNode): FunctionShape | undefined {
  const node = withoutParentheses(written);
  if (node.type === "method_reference") return { kind: "function" };
  if (node.type !== "lambda_expression") return undefined;
  const parameters = required(node, "parameters");
  const shape: FunctionShape = {
    kind: "function",
    arity: parameters.type === "identifier" ? 1 : parameters.children.length,
  };
  if (!STATEMENT_FORMS.has(required(node, "body").type)) shape.returnsValue = true;
  return shape;
}

export function lowerFunctionArgument(body: Body, written: SyntaxNode, target: Type): FunctionValue {
  const node = withoutParentheses(written);
  return node.type === "lambda_expression" ? lowerLambda(body, node, target) : lowerMethodReference(body, node, target);
}

function lambdaParameters(body: Body, list: SyntaxNode, inferred: readonly Type[]): Parameter[] {
  const { source } = body;
  if (list.type !== "formal_parameters") {
    const names = list.type === "inferred_parameters" ? list.children : [list];
    return names.map((node, i) => ({ name: source.textOf(node), type: inferred[i] ?? UNKNOWN, modifiers: 0 }));
  }
  return new SyntaxReader(source.textOf(list)).parameters().map(({ name, type, modifiers }, i) => ({
    name,
    type: type.name === "var" ? (inferred[i] ?? UNKNOWN) : body.types.names.resolve(type, body.scope),
    modifiers,
  }));
}

function defineLambda(outer: Body, node: SyntaxNode, target: Type, captures: Local[]): LoweredLambda {
  const list = required(node, "parameters");
  const code = required(node, "body");
  const type = functionType(outer.types, target);
  const returns = type?.returns ?? UNKNOWN;
  const definition = {
    ...outer.heading,
    key: `${outer.heading.key}$lambda${++outer.lambdaCount}`,
    scope: outer.scope,
    returns,
    nameRange: { start: node.start, end: node.children[1].end },
    range: node,
    parameters: lambdaParameters(outer, list, type?.parameters ?? []),
    captures,
  };
  const { made, body } = defineFunction(outer.source, definition, (inner) => {
    if (code.type === "block") lowerStatements(inner, code.children, code.end);
    else if (returns === VOID) lowerDiscarded(inner, code);
    else lowerReturnOf(inner, code, code);
  });
  made.local = true;
  return { usesThis: body.usesThis, returned: body.returned ?? UNKNOWN };
}

function functionObject(body: Body, target: Type, captures: Value[], node: SyntaxNode): Value {
  const type = target.kind === "class" ? target : SOME_OBJECT;
  return newObject(
    body,
    type,
    captures.map(({ expression }) => expression),
    node,
  );
}

export function lowerLambda(body: Body, node: SyntaxNode, target: Type): FunctionValue {
  const { source } = body;
  const locals = capturedLocals(body, node);
  source.descend();
  const lambda = source.lambdas.get(node) ?? defineLambda(body, node, target, locals);
  source.nesting--;
  source.lambdas.set(node, lambda);
  const captures = locals.map((local) => localValue(local, body.span(node)));
  if (lambda.usesThis) captures.unshift(enclosingInstance(body, body.scope.owner, node));
  return { value: functionObject(body, target, captures, node), returned: lambda.returned };
}

/** What the methods called `name` return, if they agree. */
function referencedResult(body: Body, type: Type, name: string): Type {
  if (name === CONSTRUCTOR) return type;
  const { signatures, bindings } = methodsOf(body, type, name);
  return sharedFacts(body, signatures, bindings).returns;
}

function qualifierMeaning(body: Body, node: SyntaxNode): Meaning | Type {
  if (node.type === "super") return superInstance(body, undefined, node);
  if (TYPE_FORMS.has(node.type)) return body.typeAt(node);
  return meaningOf(body, node);
}

export function lowerMethodReference(body: Body, node: SyntaxNode, target: Type): FunctionValue {
  const [qualifier] = node.children;
  const name = body.source.textOf(node.children[node.children.length - 1]);
  const meaning = qualifierMeaning(body, qualifier);
  if ("kind" in meaning || "named" in meaning) {
    const type = "kind" in meaning ? meaning : meaning.named;
    return { value: functionObject(body, target, [], node), returned: referencedResult(body, type, name) };
  }
  const receiver = asValue(body, meaning, qualifier);
  dereference(body, receiver, qualifier);
  return {
    value: functionObject(body, target, [receiver], node),
    returned: referencedResult(body, receiver.type, name),
  };
}
