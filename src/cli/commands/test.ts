import type { Command } from "commander";
import { repeatable } from "../options.js";
import { testRules } from "../rules/test.js";

const EXAMPLES = `
Examples:
  varan test our-rules.yaml                   the examples of one file
  varan test rules/                           of all the files in a directory
  varan test ours.yaml --rules models.yaml    with library models that the examples need

Exit status: 0 all examples pass, 1 one fails, 2 a file is faulty or there is no example.`;

export function register(program: Command): void {
  program
    .command("test")
    .summary("run the examples inside rule files")
    .description("Runs the examples inside rule files. A bad example must give a finding of its rule, a good one none.")
    .argument("<RULES...>", "rule files, or directories of them")
    .option("--rules <PATH>", "more library models, whose own rules are not tested; repeatable", repeatable)
    .addHelpText("after", EXAMPLES)
    .action(async (paths: string[], flags: { rules?: string[] }) => {
      process.exitCode = testRules(paths, flags.rules ?? []);
    });
}
