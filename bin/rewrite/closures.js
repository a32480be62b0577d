// Moves arrow functions to the top of their file. A function that holds one keeps the variables that they share on the
// heap, and so allocates on every call, whether or not it comes to make the closure.
import ts from "typescript";

/** A local function that is only called becomes a plain one, with what it captured as further parameters. */
export function localFunction(node, rewriter) {
  if (!ts.isVariableStatement(node)) return undefined;
  const [{ name, initializer }] = node.declarationList.declarations;
  const captured = ts.isIdentifier(name) && rewriter.captures.ofLifted(rewriter.captures.localAt(name));
  if (!captured) return undefined;
  addFunction(name.text, initializer, captured, rewriter);
  return "";
}

export function localCall(node, rewriter) {
  if (!ts.isCallExpression(node) || !ts.isIdentifier(node.expression)) return undefined;
  const { captures } = rewriter;
  if (!captures.ofLifted(captures.localAt(node.expression))) return undefined;
  return rewriter.callOf(
    node.expression,
    node.arguments.map((each) => rewriter.render(each)),
  );
}

/** Any other closure is made by a helper, from copies of what it captures. */
export function closure(node, rewriter) {
  if (!ts.isArrowFunction(node) || node.modifiers || !ts.findAncestor(node.parent, ts.isFunctionLike)) return undefined;
  const captured = rewriter.captures.of(node);
  if (!captured) return undefined;
  const stem = ts.findAncestor(node, ({ name }) => name && ts.isIdentifier(name))?.name.text ?? "closure";
  if (captured.length === 0) return addFunction(stem, node, captured, rewriter);
  const maker = rewriter.addHelper(stem, node, captured, [], () => `{ return ${rewriter.renderParts(node)}; }`);
  return `${maker}(${rewriter.namesOf(captured).join(", ")})`;
}

function addFunction(stem, arrow, captured, rewriter) {
  const { parameters, body } = arrow;
  const written = rewriter.moved(arrow, () => parameters.map((each) => rewriter.render(each)));
  return rewriter.addHelper(stem, arrow, captured, written, () =>
    ts.isBlock(body) ? rewriter.render(body) : `{ return (${rewriter.render(body)}); }`,
  );
}
