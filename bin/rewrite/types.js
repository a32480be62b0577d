import ts from "typescript";

export const alternativesOf = (type) => (type.isUnion() ? type.types : [type]);

export function mayBe(type, flags) {
  return alternativesOf(type).some((each) => each.flags & flags);
}

/** The array types that a node may have, unless it may be something else as well. */
export function arrayTypesOf(node, checker) {
  const types = alternativesOf(checker.getTypeAtLocation(node).getNonNullableType());
  return types.every((type) => checker.isArrayType(type) || checker.isTupleType(type)) ? types : undefined;
}

export function holdsNumbers(type) {
  const isNumber = ({ flags }) => flags & ts.TypeFlags.NumberLike;
  return alternativesOf(type).some((each) => {
    const item = each.getNumberIndexType();
    return item !== undefined && alternativesOf(item).every(isNumber);
  });
}
