import { constants } from "node:os";
import path from "node:path";
import { type FailLevel, SEVERITIES } from "../../config/choices.js";
import { CONFIG_NAME } from "../../config/root.js";
import type { ScanOptions } from "../../config/scan-options.js";
import { version } from "../../project/installation.js";
import { checkWritable, writeOutputFile } from "../../project/output-file.js";
import { UserError } from "../../project/user-error.js";
import { type ReportFormat, renderReport } from "../../report/index.js";
import { type ScanOutcome, scanProject } from "../../scan/scan.js";
import { sourcesIn } from "../../scan/triage/sources.js";
import { EXIT_STATUS } from "../exit-status.js";
import { tell, wantsColor, warn } from "../terminal.js";
import { ProgressBar } from "./progress-bar.js";
import { describeEffort } from "./stats.js";
import { tellOutcome } from "./summary.js";
import { TUNING } from "./v8-settings.js";

/** The options of `varan scan`, as commander names them. */
export interface ScanFlags extends ScanOptions {
  format?: ReportFormat;
  output?: string;
  failOn?: FailLevel;
  strict?: boolean;
  stats?: boolean;
  I?: string[];
  D?: string[];
  U?: string[];
}

const FORMAT_BY_EXTENSION: Record<string, ReportFormat> = { ".json": "json", ".sarif": "sarif", ".html": "html" };
const STOP_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

function checkOutput(output: string, { baseline, writeBaseline, config, compileCommands }: ScanFlags): void {
  const inputs = [baseline, writeBaseline, config, compileCommands].flatMap((file) => (file ? path.resolve(file) : []));
  if (/\.(c|h|java)$/.test(output) || path.basename(output) === CONFIG_NAME || inputs.includes(path.resolve(output))) {
    throw new UserError(`--output ${output} would overwrite an input of the scan; name a file for the report`);
  }
  checkWritable(output);
}

/** Scans with a progress bar. The answer is the name of a signal if one stopped the scan. */
async function scanUntilStopped(options: ScanOptions): Promise<ScanOutcome | NodeJS.Signals> {
  const stopper = new AbortController();
  const bar = process.stderr.isTTY && process.env.TERM !== "dumb" ? new ProgressBar(process.stderr) : undefined;
  const stop = (signal: NodeJS.Signals): void => stopper.abort(signal);
  // Once only, so that a second Ctrl-C ends the process at once.
  for (const signal of STOP_SIGNALS) process.once(signal, stop);
  try {
    const outcome = await scanProject(options, {
      signal: stopper.signal,
      onProgress: (now) => bar?.show(now),
      ...TUNING,
    });
    return stopper.signal.reason ?? outcome;
  } catch (error) {
    if (stopper.signal.aborted) return stopper.signal.reason;
    throw error;
  } finally {
    bar?.clear();
    for (const signal of STOP_SIGNALS) process.off(signal, stop);
  }
}

function writeReport(outcome: ScanOutcome, format: ReportFormat | undefined, output: string | undefined): void {
  const { root } = outcome;
  const color = output === undefined && wantsColor(process.stdout);
  const chosen = format ?? FORMAT_BY_EXTENSION[path.extname(output ?? "").toLowerCase()] ?? "text";
  const report = renderReport(chosen, outcome, {
    readSource: sourcesIn(root),
    color,
    version,
    root,
    warn: (cut: string): void => warn("warning", cut),
  });
  if (output === undefined) process.stdout.write(report);
  else writeOutputFile(output, report);
}

function statusOf({ findings, problems, failOn }: ScanOutcome, flags: ScanFlags): number {
  if (flags.strict && problems.length > 0) {
    warn("error", "some code was skipped or cut short, and --strict is on");
    return EXIT_STATUS.failed;
  }
  const level = flags.failOn ?? failOn ?? "warning";
  const failing = level === "never" ? [] : SEVERITIES.slice(0, SEVERITIES.indexOf(level) + 1);
  return findings.some(({ severity }) => failing.includes(severity)) ? EXIT_STATUS.findings : EXIT_STATUS.clean;
}

/** Runs `varan scan` and gives its exit status. */
export async function runScan(paths: string[], flags: ScanFlags): Promise<number> {
  const output = flags.output === "-" ? undefined : flags.output;
  if (output !== undefined) checkOutput(output, flags);

  const outcome = await scanUntilStopped({
    ...flags,
    paths,
    includePaths: flags.I,
    defines: flags.D,
    undefines: flags.U,
  });
  if (typeof outcome === "string") {
    tell("Scan stopped. No report was written.");
    return 128 + constants.signals[outcome];
  }

  writeReport(outcome, flags.format, output);
  tellOutcome(outcome, { ...flags, output });
  if (flags.stats) tell(describeEffort(outcome));
  return statusOf(outcome, flags);
}
