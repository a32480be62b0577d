import type { Problem, SuppressedRange } from "../../ir/ir.js";
import { groupBy } from "../../project/group-by.js";
import { didYouMean } from "../../project/nearest-name.js";
import type { RawFinding } from "../../rules/finding.js";
import type { EngineResult } from "../scan-types.js";
import { type Comment, SourceText } from "./source-text.js";
import type { ReadSource } from "./sources.js";

interface Suppression extends SuppressedRange {
  /** Where it applies if it silences nothing in `lines`. */
  fallbackLine?: number;
}

export const MARK = "varan-ignore";
/** Without its colon, the mark counts only at the start of a comment's line: elsewhere it is prose. */
const DIRECTIVE = /(?:^[\s/*!]*varan-ignore(-[\w-]*)?\s*(:?)|\bvaran-ignore(-[\w-]*)?\s*(:))(.*)/;
/** Ids are separated by commas, and end where the reason starts. */
const RULE_LIST = /^\s*(\w+(?:[-./]\w+)*(?:\s*,\s*\w+(?:[-./]\w+)*)*)/;
const USAGE = "write 'varan-ignore: RULE -- reason' or 'varan-ignore-file: RULE'";

/** A comment on lines of its own speaks of the code below, past further comments. */
function lineBelow(source: SourceText, index: number): number {
  let line = source.comments[index].endLine + 1;
  for (let next = index + 1; source.comments[next]?.line <= line && !source.hasCode(line); next++) {
    const { endLine } = source.comments[next];
    if (endLine >= line) line = source.hasCode(endLine) ? endLine : endLine + 1;
  }
  return line;
}

function reachOf(source: SourceText, comment: Comment, index: number): Pick<Suppression, "lines" | "fallbackLine"> {
  const { line, endLine } = comment;
  const besideCode = source.hasCode(line) || source.hasCode(endLine);
  return besideCode
    ? { lines: [line, endLine], fallbackLine: endLine + 1 }
    : { lines: [line, lineBelow(source, index)] };
}

function commentSuppressions(source: SourceText, complain: (line: number, message: string) => void): Suppression[] {
  return source.comments.flatMap((comment, index) => {
    if (!comment.text.includes(MARK)) return [];
    return comment.text.split("\n").flatMap((text, offset): Suppression[] => {
      const directive = DIRECTIVE.exec(text);
      if (!directive) return [];
      const line = comment.line + offset;
      const suffix = directive[1] ?? directive[3];
      const rules = RULE_LIST.exec(directive[5])?.[1].split(/\s*,\s*/);
      if (!(directive[2] || directive[4]) || !rules || (suffix && suffix !== "-file")) {
        complain(line, `this comment suppresses nothing: ${USAGE}`);
        return [];
      }
      return [{ line, rules, ...(suffix ? { lines: [1, Infinity] } : reachOf(source, comment, index)) }];
    });
  });
}

function silencedBy({ lines, fallbackLine }: Suppression, findings: RawFinding[]): RawFinding[] {
  const within = findings.filter(({ line }) => line >= lines[0] && line <= lines[1]);
  return within.length > 0 ? within : findings.filter(({ line }) => line === fallbackLine);
}

/** The findings that comments and annotations silence, and which of those are faulty or unused. */
export function findSuppressed(
  scanned: EngineResult,
  read: ReadSource,
  ruleIds: { known: string[]; run: string[] },
): { silenced: Set<RawFinding>; warnings: Problem[] } {
  const findingsByFile = groupBy(scanned.findings, ({ file }) => file);
  const inPaths = new Set(scanned.files);
  const partlySkipped = new Set(scanned.problems.map(({ file }) => file));
  const silenced = new Set<RawFinding>();
  const warnings: Problem[] = [];

  for (const file of new Set([...inPaths, ...findingsByFile.keys()])) {
    const complain = (line: number, message: string): void => {
      if (inPaths.has(file)) warnings.push({ file, line, message });
    };
    const text = scanned.unmarked.has(file) ? undefined : read(file);
    const comments = text?.includes(MARK) ? commentSuppressions(new SourceText(file, text), complain) : [];
    const findingsByRule = groupBy(findingsByFile.get(file) ?? [], ({ rule }) => rule);
    for (const suppression of [...comments, ...(scanned.suppressed[file] ?? [])]) {
      for (const rule of suppression.rules) {
        const hits = silencedBy(suppression, findingsByRule.get(rule) ?? []);
        for (const hit of hits) silenced.add(hit);
        if (!ruleIds.known.includes(rule)) {
          complain(suppression.line, `suppression names the unknown rule '${rule}'${didYouMean(rule, ruleIds.known)}`);
        } else if (hits.length === 0 && ruleIds.run.includes(rule) && !partlySkipped.has(file)) {
          complain(suppression.line, `unused suppression: there is no '${rule}' finding here`);
        }
      }
    }
  }
  return { silenced, warnings };
}
