// V8 takes a new empty array to be one of small integers. Code that meets both those and arrays of objects is slower,
// and is compiled again when it first does.
import ts from "typescript";
import { holdsNumbers } from "./types.js";

/** V8 learns what the arrays from one place in the code come to hold, so all others are made in one that has learnt. */
export const RUNTIME = {
  name: "varan:arrays",
  contents: `export function newList$() { return []; }
for (let round = 0; round < 500; round++) newList$().push(null);`,
};

const isChoice = (node) =>
  ts.isParenthesizedExpression(node) ||
  ts.isConditionalExpression(node) ||
  (ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.QuestionQuestionToken);

export function emptyArrayOf(types, rewriter) {
  if (types.some((type) => type && holdsNumbers(type))) return "[]";
  rewriter.imports.add(`import { newList$ } from "${RUNTIME.name}";`);
  return "newList$()";
}

export function emptyArray(node, rewriter) {
  if (!ts.isArrayLiteralExpression(node) || node.elements.length > 0) return undefined;
  const { checker } = rewriter;
  const whole = ts.findAncestor(node, ({ parent }) => !isChoice(parent));
  return emptyArrayOf([checker.getContextualType(whole), checker.getTypeAtLocation(whole)], rewriter);
}
