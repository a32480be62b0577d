import picocolors from "picocolors";

/** Whether to colour what is written to `stream`. `NO_COLOR` wins over `FORCE_COLOR`. */
export function wantsColor(stream: NodeJS.WriteStream): boolean {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  if (NO_COLOR) return false;
  if (FORCE_COLOR) return FORCE_COLOR !== "0" && FORCE_COLOR !== "false";
  return stream.isTTY === true && TERM !== "dumb";
}

/** Spells out control characters, so that a file name or a comment cannot steer the terminal. */
function inert(text: string): string {
  return text.replace(
    /(?![\n\t])[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu,
    (character) => `\\u{${character.charCodeAt(0).toString(16)}}`,
  );
}

/** Writes a line to standard error. */
export function tell(text: string): void {
  process.stderr.write(`${inert(text)}\n`);
}

/** Writes a labelled message to standard error. */
export function warn(label: "warning" | "error" | "internal error", message: string): void {
  const { bold, red, yellow } = picocolors.createColors(wantsColor(process.stderr));
  const paint = label === "warning" ? yellow : red;
  process.stderr.write(`${bold(paint(`${label}:`))} ${inert(message)}\n`);
}
