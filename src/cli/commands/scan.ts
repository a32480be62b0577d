import { type Command, InvalidArgumentError, Option } from "commander";
import { STRATEGIES } from "../../checker/strategy.js";
import { FAIL_LEVELS } from "../../config/choices.js";
import { filled, repeatable } from "../options.js";
import { runScan, type ScanFlags } from "../scan/run.js";

function ruleIds(value: string, earlier: string[] = []): string[] {
  const ids = value.split(/[\s,]+/).filter(Boolean);
  if (ids.length === 0) throw new InvalidArgumentError("It takes rule ids, separated by commas.");
  return [...earlier, ...ids];
}

function positiveInteger(value: string): number {
  if (!/^[1-9]\d*$/.test(value)) throw new InvalidArgumentError("It takes a whole number from 1 up.");
  return Number(value);
}

function choice(flags: string, description: string, choices: readonly string[]): Option {
  return new Option(flags, description).choices(choices);
}

const EXAMPLES = `
Examples:
  varan scan                                  the current directory
  varan scan src/queue.c                      one file, with callees from the whole project
  varan scan --output report.html             a page to browse
  varan scan --write-baseline baseline.json   accept what is there today...
  varan scan --baseline baseline.json         ...and from then on see what is new
  varan scan --since origin/main              what this branch brings in

Exit status: 0 nothing found, 1 findings, 2 the scan could not do its job.`;

export function register(program: Command): void {
  program
    .command("scan")
    .summary("find bugs in C and Java source")
    .description("Finds bugs in the .c, .h and .java files at or below each PATH.")
    .argument("[PATH...]", "files and directories to report on (default: .)")
    .optionsGroup("Report:")
    .addOption(
      choice("--format <FORMAT>", "by default that of the --output file's extension, else text", [
        "text",
        "json",
        "sarif",
        "github",
        "html",
      ]),
    )
    .option("-o, --output <FILE>", "write the report to FILE, not to standard output", filled)
    .addOption(choice("--fail-on <SEVERITY>", "the lowest that gives status 1, by default warning", FAIL_LEVELS))
    .option("--strict", "status 2 if anything was skipped or cut short")
    .optionsGroup("Project:")
    .option(
      "--root <DIR>",
      "where headers and callees come from (default: the nearest ancestor with varan.yaml or .git)",
      filled,
    )
    .option("--config <FILE>", "the settings (default: varan.yaml in the root)", filled)
    .option("--exclude <GLOB>", "leave out files, as .gitignore does; repeatable", repeatable)
    .optionsGroup("Rules:")
    .option("--select <IDS>", "run only these, comma-separated; 'default' and 'all' are sets of rules", ruleIds)
    .option("--ignore <IDS>", "do not run these", ruleIds)
    .option("--rules <PATH>", "more rule or library-model files, or a directory of them; repeatable", repeatable)
    .optionsGroup("Only what is new:")
    .option("--baseline <FILE>", "leave out the findings that FILE holds", filled)
    .option("--no-baseline", "set aside the baseline that varan.yaml names")
    .option("--write-baseline <FILE>", "record the findings in FILE", filled)
    .option("--since <GIT_REF>", "leave out the findings that the project had at GIT_REF", filled)
    .optionsGroup("C, all optional:")
    .option("-I <DIR>", "search DIR for headers; repeatable", repeatable)
    .option("-D <NAME[=VALUE]>", "define a macro; repeatable", repeatable)
    .option("-U <NAME>", "treat a macro as unset; repeatable", repeatable)
    .option("--compile-commands <FILE>", "take each file's flags from a compile_commands.json", filled)
    .optionsGroup("Speed:")
    .option("-j, --jobs <N>", "threads to use (default: one for each core)", positiveInteger)
    .option("--no-cache", "neither read nor write the cache")
    .option("--cache-dir <DIR>", "where the cache lies (default: .varan-cache in the root)", filled)
    .addOption(choice("--strategy <NAME>", "of the checker, by default lazy", STRATEGIES))
    .option("--stats", "show where the time went")
    .addHelpText("after", EXAMPLES)
    .action(async (paths: string[], flags: ScanFlags) => {
      process.exitCode = await runScan(paths, flags);
    });
}
