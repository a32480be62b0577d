import type { Command } from "commander";
import { repeatable } from "../options.js";
import { showRules } from "../rules/show.js";

const EXAMPLES = `
Examples:
  varan rules                          every rule, and whether a scan here runs it
  varan rules use-after-free           why it matters, its formula, a bad and a good example
  varan rules --rules our-rules.yaml   with your own`;

export function register(program: Command): void {
  program
    .command("rules")
    .summary("list the rules, or explain one")
    .description("Lists the rules, with those that varan.yaml adds, or explains one.")
    .argument("[ID]", "the rule to explain")
    .option("--rules <PATH>", "more rule files, or a directory of them; repeatable", repeatable)
    .option("--config <FILE>", "the settings (default: the project's varan.yaml)")
    .addHelpText("after", EXAMPLES)
    .action(async (id: string | undefined, flags: { rules?: string[]; config?: string }) => {
      await showRules(id, flags);
    });
}
