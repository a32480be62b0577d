import type { z as Zod } from "zod";
import type { Effect } from "../../program/library-model.js";
import { lazyPackage } from "../../project/lazy-packages.js";

/** In the order in which they apply, so that one call can release what an operand holds and then replace it. */
export const EFFECTS = {
  ignore: "May be in any state, even freed or closed.",
  deref: "Must not be null, and is only read through.",
  write: "Must not be null, and what it points to is filled.",
  escape: "Is kept by the library.",
  free: "Is freed. May be null.",
  close: "Is closed.",
  unlock: "Is unlocked.",
  alloc: "Heap memory that the caller must free.",
  open: "A resource that the caller must close.",
  lock: "Is locked.",
  lock_failed: "An attempt to lock it fails.",
} as const satisfies Record<Effect, string>;

function buildSchema(z: typeof Zod) {
  const text = z.string().min(1);
  const oneOrMore = <T extends Zod.ZodType>(item: T) => z.union([item, z.array(item).min(1)]);
  const language = z.enum(["c", "java"]);
  const value = z.union([text, z.int(), z.boolean(), z.null()]);

  const calls = {
    call: oneOrMore(text).describe("Names or globs; in Java, Type.method. A constructor is Type.new."),
    type: oneOrMore(text).optional().describe("Java types. With it, 'call' holds bare method names."),
    arguments: z
      .union([z.int().min(0), z.array(text.nullable())])
      .optional()
      .describe("The number of arguments, or for each: a Java type, A|B, null (in C), _ for any, a last ... for more."),
  };

  const event = z.strictObject({
    ...calls,
    subject: text.optional().describe("return, receiver, argN, *argN or argN[I]. Without it, any subject."),
  });

  const rule = z.strictObject({
    id: z.string().regex(/^[A-Za-z0-9][\w.-]*$/, "may hold only letters, digits, '-', '_' and '.'"),
    override: z.boolean().optional().describe("Replaces the built-in rule with this id."),
    languages: oneOrMore(language).optional().describe("Default: both."),
    severity: z.enum(["error", "warning", "note"]).optional().describe("Default: warning."),
    enabled: z.boolean().optional().describe("Whether the rule runs without being selected. Default: true."),
    cwe: oneOrMore(
      z.union([z.int().min(1), z.string().regex(/^CWE-\d+$/, "must be such as 476 or CWE-476")]),
    ).optional(),
    summary: text.optional().describe("One line, for lists."),
    explanation: text.optional().describe("What goes wrong, and how to mend it."),
    message: text.describe("The finding's text. May hold {subject}, {other} and {function}."),
    subject: z.enum(["value", "variable", "global", "function"]).optional().describe("What the rule follows."),
    events: z.record(z.string(), oneOrMore(event)).optional().describe("Propositions defined by calls."),
    define: z.record(z.string(), text).optional().describe("Names for formulas."),
    at: text.describe("The states to check, without temporal operators."),
    violation: z.union([text, z.literal(true)]).describe("The CTL formula that makes such a state a finding."),
    report: z.enum(["start", "end"]).optional().describe("Which end of the witness is shown. Default: end."),
    direction: z.enum(["forward", "backward"]).optional().describe("Default: forward."),
    join: z.enum(["reversed"]).optional().describe("Reports only pairs of witnesses with subject and other swapped."),
    examples: z
      .array(z.strictObject({ language: language.optional(), bad: text.optional(), good: text.optional() }))
      .optional()
      .describe("Code that 'varan test' checks: 'bad' must give a finding, 'good' none."),
  });

  const operands = oneOrMore(text).optional();
  const effects = Object.fromEntries(
    Object.entries(EFFECTS).map(([effect, meaning]) => [effect, operands.describe(meaning)]),
  ) as Record<Effect, typeof operands>;

  const outcome = z.strictObject({
    returns: oneOrMore(value)
      .optional()
      .describe("A class of values, an operand, or never. A list is one outcome each."),
    requires: z.record(z.string(), value).optional().describe("What operands must be for the call to return so."),
    ...effects,
    wraps: text.optional().describe("Closing the result closes this operand."),
    owner: text.optional().describe("Closing this operand closes the result."),
  });

  const model = z.strictObject({
    ...calls,
    ...outcome.shape,
    outcomes: z.array(outcome).min(1).optional().describe("The ways in which the call can return."),
    reentrant: z.boolean().optional().describe("The lock's holder may take it again."),
    shared: z.boolean().optional().describe("The lock is taken for reading."),
    blocks: z.boolean().optional().describe("The call sleeps or waits."),
    unreferences: z.boolean().optional().describe("The call drops one reference of a counted object."),
    part: text.optional().describe("The call always returns this named part of its receiver."),
  });

  const words = z.array(text).optional();
  return z.strictObject({
    rules: z.array(rule).optional(),
    models: z.array(model).optional(),
    locking: z
      .strictObject({
        "reentrant-markers": words.describe("Words whose use in setting up a C mutex makes it reentrant."),
        "announced-by": words.describe(
          "Words in a name or annotation that say that a function returns holding a lock.",
        ),
        "never-by": words.describe("Words that overrule 'announced-by'."),
      })
      .optional(),
  });
}

type RuleFileSchema = ReturnType<typeof buildSchema>;

export type WrittenFile = Zod.infer<RuleFileSchema>;
export type WrittenRule = NonNullable<WrittenFile["rules"]>[number];
export type WrittenModel = NonNullable<WrittenFile["models"]>[number];
export type WrittenOutcome = NonNullable<WrittenModel["outcomes"]>[number];
export type WrittenCalls = Pick<WrittenModel, "call" | "type" | "arguments">;

let schema: RuleFileSchema | undefined;

/** The shape of a file of rules and models. Built on first use, so that a run on precompiled files never loads zod. */
export function ruleFileSchema(): RuleFileSchema {
  schema ??= buildSchema(lazyPackage("zod").z);
  return schema;
}
