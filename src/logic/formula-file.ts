import { UserError } from "../project/user-error.js";
import type { Formula } from "./formula.js";
import { FormulaError, parseFormula } from "./parse.js";

export interface ListedFormula {
  readonly text: string;
  readonly line: number;
  readonly formula: Formula;
}

/** Reads a `.ctl` file: one formula a line, with `#` for comments. */
export function parseFormulaFile(text: string, fileName: string): ListedFormula[] {
  const formulas = text.split("\n").flatMap((whole, index) => {
    const source = withoutComment(whole);
    if (source.trim() === "") return [];
    try {
      return [{ text: source.trim(), line: index + 1, formula: parseFormula(source) }];
    } catch (error) {
      if (!(error instanceof FormulaError)) throw error;
      throw new UserError(`${fileName}:${index + 1}:${error.offset + 1}: ${error.message}`);
    }
  });
  if (formulas.length === 0) throw new UserError(`${fileName}: the file has no formula`);
  return formulas;
}

function withoutComment(line: string): string {
  for (const match of line.matchAll(/"[^"]*"|#/g)) if (match[0] === "#") return line.slice(0, match.index);
  return line;
}
