import type { CallName } from "../../program/library-model.js";
import type { CallPattern } from "./compiled.js";

export const CONSTRUCTOR = "new";

export function isGlob(pattern: string): boolean {
  return pattern.includes("*") || pattern.includes("?");
}

function globSource(glob: string): string {
  return glob.replace(/[.$]/g, "\\$&").replaceAll("*", ".*").replaceAll("?", ".");
}

export function nameMatcher(patterns: readonly string[]): RegExp {
  return new RegExp(`^(?:${patterns.map(globSource).join("|")})$`);
}

const PLATFORM_TYPE = /^javax?\./;

/**
 * A pattern may leave out the package. So may a front end, for a type of a missing dependency; but it knows the
 * platform's types, so a bare `Lock` is the project's own.
 */
export function typeMatches(pattern: string, type: string): boolean {
  if (isGlob(pattern)) return new RegExp(`(?:^|\\.)${globSource(pattern)}$`).test(type);
  if (type === pattern || type.endsWith(`.${pattern}`)) return true;
  return pattern.endsWith(`.${type}`) && !PLATFORM_TYPE.test(pattern);
}

/** An argument whose type is unknown fits only a pattern that takes any. */
export function overloadMatches(pattern: CallPattern, { argumentTypes }: CallName): boolean {
  const wanted = pattern.arguments;
  if (!wanted) return true;
  if (!argumentTypes) return false;
  if (pattern.more ? argumentTypes.length < wanted.length : argumentTypes.length !== wanted.length) return false;
  return wanted.every((types, at) => types.length === 0 || types.some((type) => typeMatches(type, argumentTypes[at])));
}

/** For events: a plain name matches a C function, or a Java method of any type. */
export function callMatcher(patterns: readonly CallPattern[]): (call: CallName) => boolean {
  const matchers = patterns.map((pattern) => ({ pattern, names: nameMatcher(pattern.names) }));
  return (call) =>
    matchers.some(
      ({ pattern, names }) =>
        names.test(call.name) &&
        overloadMatches(pattern, call) &&
        (pattern.types?.some((type) => call.owners?.some((owner) => typeMatches(type, owner))) ?? true),
    );
}
