import type { ExceptionType } from "../../../src/ir/ir.js";
import type { SyntaxNode } from "../../syntax-tree.js";
import type { TypeParameter } from "../outline/outline.js";
import { isChecked } from "../types/hierarchy.js";
import { functionType, Inference } from "../types/inference.js";
import type { Signature } from "../types/members.js";
import { type Argument, type Candidates, type Overload, parameterAt } from "../types/overloads.js";
import { type Bindings, SOME_OBJECT, type Type, UNKNOWN } from "../types/type.js";
import type { Body } from "./body.js";
import { convert, preserve } from "./conversions.js";
import { lowerExpression, newArray } from "./expressions.js";
import { functionShape, lowerFunctionArgument } from "./lambdas.js";
import type { Range } from "./syntax.js";
import type { Value } from "./value.js";

/** A call whose overload is still to be chosen. */
export interface Application {
  methods: Candidates;
  nodes: readonly SyntaxNode[];
  range: Range;
  expected: Type;
  /** For `new T<>()`: the class's type parameters, and its type in terms of them. */
  diamond: { parameters: readonly TypeParameter[]; type: Type } | undefined;
}

export interface Applied {
  /** Undefined when the method is unknown, or its overloads cannot be told apart. */
  signature: Signature | undefined;
  arguments: Value[];
  argumentTypes: string[];
  returns: Type;
  /** Undefined when nothing is known of the method. */
  throws: ExceptionType[] | undefined;
}

function checkedExceptions(body: Body, { throws }: Signature, inference: Inference): ExceptionType[] {
  const checked: ExceptionType[] = [];
  for (const declared of throws) {
    const type = inference.apply(declared);
    const exception = type.kind === "unknown" ? undefined : body.types.hierarchy.exceptionType(type);
    if (exception && isChecked(exception)) checked.push(exception);
  }
  return checked;
}

/** What holds whichever of `signatures` is called. */
export function sharedFacts(
  body: Body,
  signatures: Signature[],
  bindings: Bindings,
): Pick<Applied, "returns" | "throws"> {
  const { hierarchy } = body.types;
  const parameters = signatures.flatMap(({ method }) => method.typeParameters);
  const inference = new Inference(body.types, body.source.outline, bindings, parameters);
  const returned = signatures.map(({ returns }) => inference.apply(returns));
  const agree = new Set(returned.map((type) => hierarchy.erasedName(type))).size === 1;
  const thrown = signatures.map((signature) => checkedExceptions(body, signature, inference));
  const isAlwaysThrown = ([name]: ExceptionType): boolean =>
    thrown.every((list) => list.some(([other]) => other === name));
  return { returns: agree ? returned[0] : UNKNOWN, throws: thrown[0]?.filter(isAlwaysThrown) };
}

function applyUncertain(
  body: Body,
  { nodes, methods: { bindings } }: Application,
  overloads: Overload[],
  given: (Value | undefined)[],
): Applied {
  const values = given.map((value, i) => value ?? lowerFunctionArgument(body, nodes[i], UNKNOWN).value);
  const argumentTypes = values.map(({ type }) => body.types.hierarchy.erasedName(type));
  const { returns, throws } = sharedFacts(
    body,
    overloads.map(({ signature }) => signature),
    bindings,
  );
  return { signature: undefined, arguments: values, argumentTypes, returns, throws };
}

function applyOverload(
  body: Body,
  application: Application,
  overload: Overload,
  given: (Value | undefined)[],
): Applied {
  const { types } = body;
  const { nodes, diamond, range } = application;
  const { signature } = overload;
  const { typeParameters } = signature.method;
  const open = diamond ? [...diamond.parameters, ...typeParameters] : typeParameters;
  const inference = new Inference(types, body.source.outline, application.methods.bindings, open);
  const returns = diamond?.type ?? signature.returns;
  if (open.length > 0) {
    for (const [i, value] of given.entries()) if (value) inference.pass(parameterAt(overload, i), value.type);
    inference.expect(returns, application.expected);
  }

  const argumentTypes: string[] = [];
  const values = given.map((value, i) => {
    const formal = parameterAt(overload, i);
    const type = inference.apply(formal);
    argumentTypes.push((value && types.hierarchy.erasedName(value.type)) || types.hierarchy.erasedName(type));
    if (value) return convert(body, value, type, nodes[i]);
    const lambda = lowerFunctionArgument(body, nodes[i], type);
    inference.pass(functionType(types, formal)?.returns ?? SOME_OBJECT, lambda.returned);
    return lambda.value;
  });
  if (overload.packs) {
    const fixed = signature.parameters.length - 1;
    const type = inference.apply(signature.parameters[fixed]);
    const packed = nodes.length > fixed ? { start: nodes[fixed].start, end: nodes[nodes.length - 1].end } : range;
    values.push(newArray(body, type, values.splice(fixed), packed));
    argumentTypes.splice(fixed, Infinity, types.hierarchy.erasedName(type));
  }
  const throws = checkedExceptions(body, signature, inference);
  return { signature, arguments: values, argumentTypes, returns: inference.apply(returns), throws };
}

/** Lowers the arguments of a call, and chooses its overload. */
export function applyArguments(body: Body, application: Application): Applied {
  const { nodes } = application;
  const shapes: Argument[] = [];
  const given: (Value | undefined)[] = [];
  for (const node of nodes) {
    // Lambdas wait for the overload, which gives their parameters a type.
    const shape = functionShape(node);
    const value = shape ? undefined : preserve(body, lowerExpression(body, node), node, nodes[nodes.length - 1].end);
    shapes.push(shape ?? value?.type ?? UNKNOWN);
    given.push(value);
  }
  const overloads = body.types.overloads.choose(application.methods, shapes, body.source.outline);
  return overloads.length === 1
    ? applyOverload(body, application, overloads[0], given)
    : applyUncertain(body, application, overloads, given);
}
