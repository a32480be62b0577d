/** A Java type's name without its package or outer classes. */
export function simpleName(type: string): string {
  return type.slice(type.lastIndexOf(".") + 1);
}
