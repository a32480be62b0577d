export const STRATEGIES = ["lazy", "ternary", "eager"] as const;

/** Which boxes get a context: those that an unknown value comes down to, all until the result is known, or all. */
export type Strategy = (typeof STRATEGIES)[number];
