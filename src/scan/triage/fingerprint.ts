import { createHash } from "node:crypto";
import { groupBy } from "../../project/group-by.js";
import type { Finding, RawFinding } from "../../rules/finding.js";
import { SourceText } from "./source-text.js";
import type { ReadSource } from "./sources.js";

/** What is remembered of a finding, to know it again in another version of the code. */
export interface KnownFinding {
  file: string;
  function: string;
  rule: string;
  message: string;
  fingerprint: string;
  /** A hash of the statement and the block around the finding. It tells apart findings that are otherwise alike. */
  context: string;
}

export interface Fingerprinted {
  raw: RawFinding;
  finding: Finding;
  known: KnownFinding;
}

// Users' baselines hold these hashes: what goes into them can only change with a new baseline version.
const IDENTITY_DIGITS = 16;
const DETAIL_DIGITS = 8;

function hash(digits: number, ...parts: string[]): string {
  return createHash("sha256").update(parts.join("\0")).digest("hex").slice(0, digits);
}

/** Code without what a formatter may change: spaces, spliced lines, and how literals are split. */
function unformatted(code: string): string {
  return code.replace(/"[\s"+]*"|[\s"\\]/g, "");
}

function statementStart(code: string, offset: number): number {
  let start = offset;
  while (start > 0 && !";{}".includes(code[start - 1])) start--;
  return start;
}

/** What stands before the brace that opens the block around `offset`, such as `if (error)`. */
function blockHeader(code: string, offset: number): string {
  let depth = 0;
  for (let index = offset - 1; index >= 0; index--) {
    if (code[index] === "}") depth++;
    else if (code[index] === "{" && depth-- === 0) return code.slice(statementStart(code, index), index);
  }
  return "";
}

/** The part of a fingerprint that says which bug it is, wherever it lies. */
export function identityOf({ fingerprint }: KnownFinding): string {
  return fingerprint.slice(0, IDENTITY_DIGITS);
}

/**
 * A fingerprint is the finding's identity (rule, function, subject and the code that it points at), followed by a hash
 * of its file and of its number among the findings of that identity there. No line number goes into it.
 */
export function withFingerprints(findings: RawFinding[], read: ReadSource): Fingerprinted[] {
  return [...groupBy(findings, ({ file }) => file)].flatMap(([file, inFile]) => {
    const source = new SourceText(file, read(file) ?? "");
    const { code } = source;
    const occurrences = new Map<string, number>();
    return inFile.map((raw) => {
      const { subject, pair: _, ...finding } = raw;
      const start = source.offsetOf(finding.line, finding.column);
      const marked = code.slice(start, source.offsetOf(finding.endLine, finding.endColumn));
      const identity = hash(IDENTITY_DIGITS, finding.rule, finding.function, unformatted(subject), unformatted(marked));
      const occurrence = (occurrences.get(identity) ?? 0) + 1;
      occurrences.set(identity, occurrence);
      const fingerprint = identity + hash(DETAIL_DIGITS, file, String(occurrence));
      const before = code.slice(statementStart(code, start), start);
      const context = hash(DETAIL_DIGITS, unformatted(blockHeader(code, start) + before));
      const { rule, message } = finding;
      return {
        raw,
        finding: { ...finding, fingerprint },
        known: { file, function: finding.function, rule, message, fingerprint, context },
      };
    });
  });
}
