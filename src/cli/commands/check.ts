import { type Command, Option } from "commander";
import { STRATEGIES } from "../../checker/strategy.js";
import { EXIT_STATUS } from "../exit-status.js";
import { type CheckOptions, runCheck } from "../machines/check.js";

export function register(program: Command): void {
  program
    .command("check")
    .summary("model-check a recursive state machine")
    .description("Checks CTL formulas in the initial node of a recursive state machine.")
    .argument("<MODEL.rsm>", "the machine, in RSMCheck's JSON")
    .argument("<FORMULAS.ctl>", "one formula a line, with # for comments")
    .addOption(new Option("--strategy <NAME>", "which boxes get a context").choices(STRATEGIES).default("lazy"))
    .option("--witness", "show a run for each formula that holds and a counterexample for each that fails")
    .addOption(new Option("--format <FORMAT>", "the form of the results").choices(["text", "json"]).default("text"))
    .addHelpText(
      "after",
      `
Examples:
  varan check model.rsm formulas.ctl
  varan check model.rsm formulas.ctl --witness
  varan check model.rsm formulas.ctl --strategy eager --format json

Exit status: 0 every formula holds, 1 a formula fails, 2 a file is missing or malformed.`,
    )
    .action(async (modelFile: string, formulaFile: string, options: CheckOptions) => {
      process.exitCode = runCheck(modelFile, formulaFile, options) ? EXIT_STATUS.clean : EXIT_STATUS.findings;
    });
}
