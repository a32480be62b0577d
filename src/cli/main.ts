import { Command, CommanderError } from "commander";
import { describeFailure } from "../project/file-faults.js";
import { version } from "../project/installation.js";
import { UserError } from "../project/user-error.js";
import { register as registerCheck } from "./commands/check.js";
import { register as registerModel } from "./commands/model.js";
import { register as registerRules } from "./commands/rules.js";
import { register as registerScan } from "./commands/scan.js";
import { register as registerTest } from "./commands/test.js";
import { EXIT_STATUS } from "./exit-status.js";
import { warn } from "./terminal.js";

function createProgram(): Command {
  const program = new Command("varan")
    .description("Finds bugs in C and Java source code, with no build.")
    .version(version)
    .exitOverride()
    .addHelpText(
      "after",
      `
Examples:
  varan scan                   scan the current directory
  varan rules use-after-free   explain one rule
  varan scan --help            the options of one command

Exit status: 0 nothing found, 1 findings, 2 the command could not do its job.`,
    );
  registerScan(program);
  registerCheck(program);
  registerRules(program);
  registerTest(program);
  registerModel(program);
  return program;
}

function statusAfter(error: unknown): number {
  // Commander has printed its own message, or the help or version that was asked for.
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT_STATUS.clean : EXIT_STATUS.failed;
  if (error instanceof UserError) warn("error", error.message);
  else warn("internal error", error instanceof Error ? (error.stack ?? error.message) : String(error));
  return EXIT_STATUS.failed;
}

function onOutputError(error: NodeJS.ErrnoException): void {
  // A reader such as `head` may leave early; the status stays that of the command.
  if (error.code === "EPIPE") return;
  warn("error", `cannot write to standard output: ${describeFailure(error)}`);
  process.exit(EXIT_STATUS.failed);
}

process.stdout.on("error", onOutputError);
// There is nowhere left to say that standard error is gone.
process.stderr.on("error", () => undefined);
// All output is written by then, and taking the heap apart would only cost time.
process.on("beforeExit", () => process.exit());
process.on("uncaughtException", (error) => process.exit(statusAfter(error)));

createProgram()
  .parseAsync()
  .catch((error) => {
    process.exitCode = statusAfter(error);
  });
