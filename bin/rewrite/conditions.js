// Rewrites tests for truth into comparisons. V8 cannot learn what such a test meets, so at each one it compiles code
// for every falsy value that there is. The types say which of them can occur.
import ts from "typescript";
import { alternativesOf } from "./types.js";

const { AmpersandAmpersandToken, BarBarToken, ExclamationToken, QuestionQuestionToken } = ts.SyntaxKind;
const { BooleanLike, Null, Undefined } = ts.TypeFlags;

function isLogical(node) {
  return ts.isBinaryExpression(node) && [AmpersandAmpersandToken, BarBarToken].includes(node.operatorToken.kind);
}

/** Whether nothing is asked of an expression but its truth. */
function isTested(node) {
  const { parent } = node;
  if (ts.isIfStatement(parent) || ts.isWhileStatement(parent) || ts.isDoStatement(parent))
    return parent.expression === node;
  if (ts.isForStatement(parent) || ts.isConditionalExpression(parent)) return parent.condition === node;
  if (ts.isPrefixUnaryExpression(parent)) return parent.operator === ExclamationToken;
  return (ts.isParenthesizedExpression(parent) || isLogical(parent)) && isTested(parent);
}

/** Of other expressions V8 knows the type, or their parts are rewritten. */
function isOpaque(node) {
  return (
    ts.isIdentifier(node) ||
    ts.isCallExpression(node) ||
    ts.isPropertyAccessExpression(node) ||
    ts.isElementAccessExpression(node) ||
    ts.isConditionalExpression(node) ||
    (ts.isBinaryExpression(node) && node.operatorToken.kind === QuestionQuestionToken)
  );
}

/** A type such as `{}` or `Iterable<string>` has falsy values. */
function isObject(type, checker) {
  const parts = type.isIntersection() ? type.types : [type];
  const falsy = [checker.getStringType(), checker.getNumberType(), checker.getBooleanType()];
  return (
    parts.every(({ flags }) => flags & ts.TypeFlags.Object) &&
    !falsy.some((each) => checker.isTypeAssignableTo(each, type))
  );
}

/** What follows a value of this type to compare it instead of testing it, if anything can. */
export function comparisonFor(type, checker) {
  const alternatives = alternativesOf(checker.getBaseConstraintOfType(type) ?? type);
  const present = alternatives.filter(({ flags }) => !(flags & (Undefined | Null)));
  if (present.length === 0) return undefined;
  if (present.every(({ flags }) => flags & BooleanLike)) return "=== true";
  if (!present.every((each) => isObject(each, checker))) return undefined;
  return alternatives.some(({ flags }) => flags & Null) ? "!= null" : "!== undefined";
}

/** The comparison that may take the place of an expression's truth where it stands. */
export function comparisonAt(node, checker) {
  if (!isOpaque(node)) return undefined;
  if (isTested(node)) return comparisonFor(checker.getTypeAtLocation(node), checker);
  if (!isLogical(node.parent) || node.parent.left !== node) return undefined;
  // Here the value may be the result, so it must stay what it was.
  const isBoolean = alternativesOf(checker.getTypeAtLocation(node)).every(({ flags }) => flags & BooleanLike);
  return isBoolean ? "=== true" : undefined;
}
