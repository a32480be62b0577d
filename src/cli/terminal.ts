import picocolors from "picocolors";
import { terminalLines } from "../report/terminal-text.js";

/** Whether to colour what is written to `stream`. `NO_COLOR` wins over `FORCE_COLOR`. */
export function wantsColor(stream: NodeJS.WriteStream): boolean {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  if (NO_COLOR) return false;
  if (FORCE_COLOR) return FORCE_COLOR !== "0" && FORCE_COLOR !== "false";
  return stream.isTTY === true && TERM !== "dumb";
}

/** Writes a line to standard error. */
export function tell(text: string): void {
  process.stderr.write(`${terminalLines(text)}\n`);
}

/** Writes a labelled message to standard error. */
export function warn(label: "warning" | "error" | "internal error", message: string): void {
  const { bold, red, yellow } = picocolors.createColors(wantsColor(process.stderr));
  const paint = label === "warning" ? yellow : red;
  process.stderr.write(`${bold(paint(`${label}:`))} ${terminalLines(message)}\n`);
}
