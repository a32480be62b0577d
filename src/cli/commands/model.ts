import { type Command, Option } from "commander";
import { type ModelFlags, runModel } from "../machines/model.js";
import { repeatable } from "../options.js";

const EXAMPLES = `
Examples:
  varan model queue.c --function push -o push.svg             its control flow, to look at
  varan model queue.c --function push --rule memory-leak --subject job -o leak.svg
                                                              what that rule's formula runs on
  varan model queue.c --function push --format rsm > push.rsm   a model for 'varan check'`;

export function register(program: Command): void {
  program
    .command("model")
    .summary("print the state machine of a function")
    .description("Prints the labelled recursive state machine of a function and its callees.")
    .argument("<FILE>", "a .c, .h or .java file")
    .requiredOption("--function <NAME>", "a function or method that FILE defines")
    .option("--rule <ID>", "the machine that this rule's formula runs on")
    .option("--subject <NAME>", "the variable that the machine follows, where there are several")
    .addOption(
      new Option("--format <FORMAT>", "by default that of the --output file's extension, else dot").choices([
        "dot",
        "svg",
        "rsm",
      ]),
    )
    .option("-o, --output <FILE>", "write the machine to FILE, not to standard output")
    .option("--root <DIR>", "where headers and callees come from, as for scan")
    .option("--rules <PATH>", "more rule or library-model files, or a directory of them; repeatable", repeatable)
    .addHelpText("after", EXAMPLES)
    .action(async (file: string, flags: ModelFlags) => {
      await runModel(file, flags);
    });
}
