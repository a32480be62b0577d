import type { IrFunction } from "../../ir/ir.js";
import { farCallCost } from "../../program/reach.js";
import type { DiskProject } from "../project/disk-project.js";

/**
 * A function, or a C variable that holds functions. A symbol is a C name, a Java method as `methodSymbol` writes it,
 * or the name of a field or global variable.
 */
export interface Definition {
  /** Absent for a variable. */
  key?: string;
  /** The word by which source text refers to it. */
  name: string;
  /** The simple names of the Java classes around it. */
  owners: string[];
  symbol: string;
  local: boolean;
  /** How much of a caller's reach it takes to call it from another file. */
  cost: number;
  /** The symbols that it refers to. */
  uses: string[];
  /** The files that may define what it calls. */
  calledFiles: string[];
}

function methodSymbol(file: string, key: string): string {
  return `${file} ${key}`;
}

/** Looks through every part of an instruction, so that no kind of operand can be missed. */
function collectSymbols(part: unknown, symbols: Set<string>): void {
  if (typeof part !== "object" || part === null) return;
  const { kind, name, file, key, steps } = part as Record<string, unknown>;
  if (kind === "named" || kind === "function") symbols.add(name as string);
  if (typeof file === "string" && typeof key === "string") symbols.add(methodSymbol(file, key));
  for (const step of Array.isArray(steps) ? steps : []) {
    if (typeof step === "string" && step.startsWith(".")) symbols.add(step.slice(1));
  }
  for (const inner of Object.values(part)) collectSymbols(inner, symbols);
}

function symbolsUsedBy({ variables, instructions }: IrFunction): string[] {
  const symbols = new Set(variables.filter(({ kind }) => kind === "global").map(({ name }) => lastWord(name)));
  collectSymbols(instructions, symbols);
  return [...symbols];
}

function filesCalledBy({ instructions }: IrFunction, project: DiskProject): string[] {
  const files = instructions.flatMap((instruction) => {
    const callee = instruction.op === "call" ? instruction.callee : undefined;
    if (callee?.kind === "method") return callee.targets.map(({ file }) => file);
    return callee?.kind === "named" ? project.filesProviding(callee.name).slice(0, 1) : [];
  });
  return [...new Set(files)];
}

function lastWord(text: string): string {
  return text.match(/[\p{L}_$][\p{L}\p{N}_$]*/gu)?.at(-1) ?? text;
}

/** Stands for the field or variable that `name` ends with. */
export function plainSymbol(name: string): Definition {
  const word = lastWord(name);
  return { name: word, owners: [], symbol: word, local: false, cost: 0, uses: [], calledFiles: [] };
}

/** Who refers to whom in a file. Without `withUses`, only what it defines. */
export function outlineOf(project: DiskProject, file: string, withUses: boolean): Definition[] {
  const unit = project.unit(file);
  const functions = unit.functions.map(({ key, name, local, size }, index) => {
    const body = withUses ? unit.body(index) : undefined;
    return {
      key,
      name,
      owners: key.split("(")[0].split(".").slice(0, -1),
      symbol: unit.language === "c" ? name : methodSymbol(file, key),
      local: local === true,
      cost: body ? farCallCost(size) : 0,
      uses: body ? symbolsUsedBy(body) : [],
      calledFiles: body ? filesCalledBy(body, project) : [],
    };
  });
  const tables = unit.globals.flatMap(({ name, local, initial = [] }) =>
    initial.length > 0 ? [{ ...plainSymbol(name), local: local === true, uses: initial.map((item) => item.name) }] : [],
  );
  return [...functions, ...tables];
}
