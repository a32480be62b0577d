import { componentsOf, type Rsm } from "../../checker/rsm.js";
import { parseRsm } from "../../checker/rsm-file.js";
import type { Strategy } from "../../checker/strategy.js";
import { check } from "../../checker/verdict.js";
import { atomsOf } from "../../logic/formula.js";
import { type ListedFormula, parseFormulaFile } from "../../logic/formula-file.js";
import { readTextFile } from "../../project/yaml-file.js";
import { verdictAsText, verdictsAsJson } from "../../report/machine/verdicts.js";
import { tell, warn } from "../terminal.js";

export interface CheckOptions {
  readonly strategy: Strategy;
  readonly witness?: boolean;
  readonly format: "text" | "json";
}

const NAMED_PROPOSITIONS = 3;

/** Prints the result for each formula, and says whether all of them hold. */
export function runCheck(modelFile: string, formulaFile: string, options: CheckOptions): boolean {
  const rsm = parseRsm(readTextFile(modelFile), modelFile);
  const formulas = parseFormulaFile(readTextFile(formulaFile), formulaFile);
  warnOfUnusedPropositions(rsm, formulas, formulaFile);
  const results = formulas.map(({ text, formula }) => {
    const result = { formula: text, ...check(rsm, formula, options) };
    if (options.format === "text") process.stdout.write(verdictAsText(result, options.witness === true));
    return result;
  });
  if (options.format === "json") process.stdout.write(verdictsAsJson(results));
  const holding = results.filter(({ holds }) => holds).length;
  tell(`Formulas that hold: ${holding} of ${results.length}.`);
  return holding === results.length;
}

/** A misspelt proposition is false everywhere, which makes many a formula hold. */
function warnOfUnusedPropositions(rsm: Rsm, formulas: readonly ListedFormula[], formulaFile: string): void {
  const seen = new Set<string>();
  for (const component of componentsOf(rsm)) {
    for (let node = 0; node < component.nodeCount; node++)
      for (const label of component.labelsOf(node)) seen.add(label);
  }
  const unused: string[] = [];
  for (const { formula, line } of formulas) {
    for (const { name } of atomsOf(formula)) {
      if (!seen.has(name)) unused.push(`'${name}' (line ${line})`);
      seen.add(name);
    }
  }
  if (unused.length === 0) return;
  const more = unused.length > NAMED_PROPOSITIONS ? ` or ${unused.length - NAMED_PROPOSITIONS} more` : "";
  warn("warning", `${formulaFile}: no node is labelled ${unused.slice(0, NAMED_PROPOSITIONS).join(", ")}${more}`);
}
