import type { Verdict, Witness, WitnessStep } from "../../checker/verdict.js";
import { printableJson } from "../json.js";
import { terminalText } from "../terminal-text.js";

export type CheckResult = Verdict & { readonly formula: string };

/** How many of a stack's innermost calls a line of text shows. */
const SHOWN_CALLS = 6;

/** One line for each result, since an indented witness would be ten times the size. */
export function verdictsAsJson(results: readonly CheckResult[]): string {
  const lines = results.map((result) => `    ${printableJson(result).trimEnd()}`);
  return `{\n  "version": 1,\n  "results": [\n${lines.join(",\n")}\n  ]\n}\n`;
}

export function verdictAsText(result: CheckResult, wantsWitness: boolean): string {
  const { holds, formula, contexts, milliseconds, witness } = result;
  const effort = `${contexts} context${contexts === 1 ? "" : "s"}, ${milliseconds.toFixed(1)} ms`;
  const headline = `${holds ? "holds" : "fails"}  ${terminalText(formula)}  (${effort})\n`;
  if (!wantsWitness) return headline;
  const kind = holds ? "witness" : "counterexample";
  if (!witness) return `${headline}  no ${kind}: it takes every run to show this\n`;
  return `${headline}  ${kind}:\n${witnessLines(witness).map(terminalText).join("\n")}\n`;
}

function witnessLines({ steps, loopStart }: Witness): string[] {
  const numberWidth = String(steps.length).length;
  const places = steps.map(placeOf);
  const placeWidth = places.reduce((width, place) => Math.max(width, place.length), 0);
  const lines = steps.flatMap(({ node, labels, abridged }, index) => {
    const shownLabels = labels.length > 0 ? `  {${labels.join(", ")}}` : "";
    const line = `    ${String(index + 1).padStart(numberWidth)}  ${places[index].padEnd(placeWidth)}  ${node}${shownLabels}`;
    return abridged ? [`    ${" ".repeat(numberWidth)}  (the steps of this call are left out)`, line] : [line];
  });
  if (loopStart === undefined) return lines;
  const growth = steps[steps.length - 1].depth - steps[loopStart].depth;
  const loop =
    loopStart + 2 === steps.length
      ? `step ${steps.length} repeats`
      : `steps ${loopStart + 2} to ${steps.length} repeat`;
  const deeper = growth > 0 ? `, each time ${growth} call${growth === 1 ? "" : "s"} deeper` : "";
  return [...lines, `    ${loop} for ever${deeper}`];
}

function placeOf({ component, stack, depth }: WitnessStep): string {
  const calls = stack.slice(-SHOWN_CALLS).map((call) => `${call.component}[${call.box}]`);
  const hidden = depth > calls.length ? [`(${depth - calls.length} more)`] : [];
  return [...hidden, ...calls, component].join(" > ");
}
