import * as z from "zod";
import { FAIL_LEVELS, MACRO_DEFINITION, MACRO_NAME, SEVERITIES } from "./choices.js";

const text = z.string().min(1);

/** One value may stand for a list of one, and a key whose entries are all commented out for an empty list. */
function listOf(entry: z.ZodString): z.ZodType<string[] | string | null | undefined> {
  return z.union([z.array(entry), entry, z.null()]).optional();
}

export const configSchema = z
  .strictObject({
    select: listOf(text).describe(
      "The ids of the rules to run. 'default' stands for the rules that are on by default, 'all' for every rule.",
    ),
    ignore: listOf(text).describe("The ids of rules not to run."),
    severity: z.record(text, z.enum(SEVERITIES)).nullish().describe("Another severity for some rules, by id."),
    "fail-on": z.enum(FAIL_LEVELS).optional().describe("The lowest severity that gives exit status 1."),
    exclude: listOf(text).describe(
      "Files to leave out, as patterns in the manner of .gitignore, relative to the root.",
    ),
    rules: listOf(text).describe("More rule or library-model files, or directories of them."),
    baseline: text.optional().describe("A baseline file: only findings that it does not hold are reported."),
    "include-paths": listOf(text).describe("Directories to search for C headers, as with -I."),
    defines: listOf(text.regex(MACRO_DEFINITION, "must be NAME or NAME=VALUE")).describe("C macros, as with -D."),
    undefines: listOf(text.regex(MACRO_NAME, "must be a macro name")).describe("C macros that are unset, as with -U."),
    "compile-commands": text.optional().describe("A compile_commands.json that gives the flags of each C file."),
  })
  .meta({ title: "varan.yaml", description: "A project's settings for varan. Paths are relative to this file." });
