import type { z } from "zod";
import { didYouMean } from "./nearest-name.js";

/** The keys and list positions that lead to a value in a document. */
export type ValuePath = readonly PropertyKey[];

export interface SchemaFault {
  path: ValuePath;
  /** The fault lies in the last key of the path, not in its value. */
  inKey: boolean;
  message: string;
}

const TYPE_NAMES: Record<string, string> = {
  string: "text",
  number: "a number",
  int: "a whole number",
  boolean: "true or false",
  array: "a list",
  object: "a mapping of keys to values",
  record: "a mapping of keys to values",
  null: "null",
};

function describe(value: unknown): string {
  if (value === null) return "empty";
  if (Array.isArray(value)) return "a list";
  if (typeof value === "object") return "a mapping";
  return typeof value === "string" ? `'${value}'` : String(value);
}

function nameOf(path: ValuePath): string {
  const key = path.findLast((step) => typeof step === "string");
  if (key === undefined) return "the file";
  return typeof path.at(-1) === "number" ? `an entry of '${key}'` : `'${key}'`;
}

function alternatives(words: readonly string[]): string {
  const distinct = [...new Set(words)];
  return distinct.length > 1 ? `${distinct.slice(0, -1).join(", ")} or ${distinct.at(-1)}` : distinct.join("");
}

/** Only here is the mapping's schema at hand, and with it the keys that are allowed. */
function wordUnknownKey(issue: z.core.$ZodRawIssue): string | undefined {
  if (issue.code !== "unrecognized_keys") return undefined;
  const known = Object.keys((issue.inst as z.core.$ZodObject)._zod.def.shape);
  const [key] = issue.keys;
  return `unknown key '${key}'${didYouMean(key, known) || `; the keys here are ${known.join(", ")}`}`;
}

/** What a branch of a union wanted, if it refused the value outright and not for something inside it. */
function outrightExpectations([issue]: readonly z.core.$ZodIssue[]): string[] | undefined {
  if (issue.path.length > 0) return undefined;
  if (issue.code === "invalid_type") return [TYPE_NAMES[issue.expected] ?? issue.expected];
  if (issue.code === "invalid_value") return issue.values.map(String);
  if (issue.code !== "invalid_union") return undefined;
  const branches = issue.errors.map(outrightExpectations);
  return branches.every((branch) => branch !== undefined) ? branches.flat() : undefined;
}

function faultOf(issues: readonly z.core.$ZodIssue[], base: ValuePath): SchemaFault {
  // A misspelt key is the cause of the missing one.
  const issue = issues.find(({ code }) => code === "unrecognized_keys") ?? issues[0];
  const path = [...base, ...issue.path];
  if (issue.code === "unrecognized_keys")
    return { path: [...path, issue.keys[0]], inKey: true, message: issue.message };
  if (issue.code === "invalid_key") return { path, inKey: true, message: `${nameOf(path)} ${issue.issues[0].message}` };
  const fault = (message: string): SchemaFault => ({ path, inKey: false, message: `${nameOf(path)} ${message}` });
  const expected = outrightExpectations([{ ...issue, path: [] }]);
  if (expected) {
    if (issue.input === undefined) return fault("is missing");
    const hint = typeof issue.input === "string" ? didYouMean(issue.input, expected) : "";
    return fault(`must be ${alternatives(expected)}, not ${describe(issue.input)}${hint}`);
  }
  if (issue.code === "invalid_union") {
    return faultOf(issue.errors.find((branch) => !outrightExpectations(branch)) ?? issue.errors[0], path);
  }
  if (issue.code === "too_small") {
    return fault(typeof issue.input === "number" ? `must be at least ${issue.minimum}` : "must not be empty");
  }
  if (issue.code === "too_big" && typeof issue.input === "number") return fault(`must be at most ${issue.maximum}`);
  return fault(issue.message);
}

/**
 * Checks a value, and words its first fault for the person who wrote it.
 * A schema's own messages continue a sentence that starts with the key: "must be a rule id".
 */
export function checkSchema<T>(schema: z.ZodType<T>, value: unknown): { value: T } | { fault: SchemaFault } {
  const result = schema.safeParse(value, { error: wordUnknownKey, reportInput: true });
  return result.success ? { value: result.data } : { fault: faultOf(result.error.issues, []) };
}
