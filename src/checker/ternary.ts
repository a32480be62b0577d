/** A truth value is two bits, "may hold" and "must hold", so `&` and `|` compute both bounds at once. */
export const MAY = 1;
export const MUST = 2;

export const NO = 0;
export const UNKNOWN = MAY;
export const YES = MAY | MUST;

export function negate(value: number): number {
  return value === UNKNOWN ? UNKNOWN : value ^ YES;
}
