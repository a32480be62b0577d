// Rewrites how the source goes through arrays into indexed loops. Before V8 has optimised them, iterators and callbacks
// cost several times as much as such a loop. They also take longer to optimise.
import ts from "typescript";
import { emptyArrayOf } from "./arrays.js";
import { comparisonFor } from "./conditions.js";
import { arrayTypesOf, holdsNumbers, mayBe } from "./types.js";

/** Each is given the callback's `value` for `item`, at `index` of `items`, and that value's `truth`. */
const LOOPS = {
  some: { each: "if (truth$) return true;", result: "false" },
  every: { each: "if (!truth$) return false;", result: "true" },
  find: { each: "if (truth$) return item$;", result: "undefined" },
  findIndex: { each: "if (truth$) return index$;", result: "-1" },
  forEach: { each: "", result: "undefined" },
  filter: { each: "if (truth$) made$.push(item$);" },
  map: { each: "made$[index$] = value$;" },
  flatMap: {
    each: "if (!Array.isArray(value$)) made$.push(value$); else for (let at$ = 0; at$ < value$.length; at$++) made$.push(value$[at$]);",
  },
};

export function forOf(node, rewriter) {
  if (!ts.isForOfStatement(node)) return undefined;
  const { awaitModifier, initializer, expression, statement } = node;
  if (awaitModifier || !ts.isVariableDeclarationList(initializer) || !arrayTypesOf(expression, rewriter.checker))
    return undefined;
  const [items, index] = ["items", "index"].map((name) => `${name}$${expression.pos}`);
  const head = `let ${items} = ${rewriter.render(expression)}, ${index} = 0; ${index} < ${items}.length; ${index}++`;
  return `for (${head}) { ${rewriter.render(initializer)} = ${items}[${index}]; ${rewriter.render(statement)} }`;
}

export function arrayPattern(node, rewriter) {
  if (!ts.isArrayBindingPattern(node) || !arrayTypesOf(node, rewriter.checker)) return undefined;
  if (node.elements.some((element) => element.dotDotDotToken)) return undefined;
  const fields = node.elements.flatMap((each, at) =>
    ts.isOmittedExpression(each) ? [] : `${at}: ${rewriter.render(each)}`,
  );
  return `{ ${fields.join(", ")} }`;
}

/** Such as `items.some((item) => item > limit)`, which becomes a call of a loop that takes `items` and `limit`. */
export function callbackLoop(call, rewriter) {
  const { checker } = rewriter;
  const callback = ts.isCallExpression(call) && call.arguments[0];
  const captured = callback && isLoopCallback(callback, checker) && rewriter.captures.of(callback);
  if (!captured) return undefined;
  const { name: method, expression: items } = call.expression;
  const { each, result } = LOOPS[method.text];
  const comparison = comparisonFor(signaturesOf(callback, checker)[0].getReturnType(), checker) ?? "";
  const name = rewriter.addHelper(
    method.text,
    callback,
    captured,
    ["items$"],
    () => `{
    ${ts.isOptionalChain(call) ? "if (items$ == null) return undefined;" : ""}
    const length$ = items$.length${result ? "" : `, made$ = ${startOf(call, rewriter)}`};
    for (let index$ = 0; index$ < length$; index$++) {
      const item$ = items$[index$];
      let value$;
      callback$: { ${inlined(callback, rewriter)} }
      ${each.replace("truth$", `(value$ ${comparison})`)}
    }
    return ${result ?? "made$"};
  }`,
  );
  return `${name}(${[...rewriter.namesOf(captured), rewriter.render(items)].join(", ")})`;
}

export function returnInLoop(node, rewriter) {
  if (!ts.isReturnStatement(node)) return undefined;
  const owner = ts.findAncestor(node, ts.isFunctionLike);
  if (owner !== rewriter.moving || !isLoopCallback(owner, rewriter.checker)) return undefined;
  return `{ value$ = ${node.expression ? `(${rewriter.render(node.expression)})` : "undefined"}; break callback$; }`;
}

/** Whether it is the callback of a method that a loop can stand in for. */
export function isLoopCallback(callback, checker) {
  const { parent: call } = callback;
  if (!ts.isCallExpression(call) || call.arguments.length !== 1 || call.arguments[0] !== callback) return false;
  const { expression: method, parent } = call;
  if (!ts.isPropertyAccessExpression(method) || !Object.hasOwn(LOOPS, method.name.text)) return false;
  if (ts.isOptionalChain(call) && ts.isOptionalChain(parent) && !parent.questionDotToken) return false;
  return isDenseArray(method.expression, checker) && canBeInlined(callback, checker);
}

function signaturesOf(callback, checker) {
  return checker.getTypeAtLocation(callback).getCallSignatures();
}

function canBeInlined(callback, checker) {
  if (!ts.isIdentifier(callback) && (!ts.isArrowFunction(callback) || callback.modifiers)) return false;
  const [signature, overload] = signaturesOf(callback, checker);
  const parameters = !overload && signature?.declaration?.parameters;
  return parameters?.length <= 2 && !parameters.some((each) => each.dotDotDotToken || each.initializer);
}

/** The methods pass over holes, which only an array that may hold `undefined` can have. */
function isDenseArray(node, checker) {
  const missing = ts.TypeFlags.Undefined | ts.TypeFlags.Any | ts.TypeFlags.Unknown;
  return arrayTypesOf(node, checker)?.every((type) => !mayBe(type.getNumberIndexType(), missing)) ?? false;
}

/** The array that a method's result starts as. A copy has its room at once and, unlike `new Array`, no holes. */
function startOf(call, rewriter) {
  const { name, expression: items } = call.expression;
  const [given, made] = [items, call].map((node) => rewriter.checker.getTypeAtLocation(node));
  if (name.text !== "map") return emptyArrayOf([made], rewriter);
  return holdsNumbers(given) || holdsNumbers(made) ? "new Array(length$)" : "items$.slice()";
}

/** Statements that leave the callback's result in `value$`. */
function inlined(callback, rewriter) {
  if (ts.isIdentifier(callback)) return `value$ = ${rewriter.callOf(callback, ["item$", "index$"])};`;
  const bindings = callback.parameters.map(
    ({ name }, at) => `let ${rewriter.render(name)} = ${["item$", "index$"][at]};`,
  );
  const body = rewriter.render(callback.body);
  return `${bindings.join(" ")} ${ts.isBlock(callback.body) ? body : `value$ = ${body};`}`;
}
