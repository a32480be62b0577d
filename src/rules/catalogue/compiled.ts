import type { LibraryModel, Operand } from "../../program/library-model.js";
import type { Position } from "../../project/yaml-file.js";
import type { Rule } from "../rule.js";

/** The calls that a model or an event is about: each of `names`, on each of `types`. */
export interface CallPattern {
  /** Java types or globs of them. Undefined for plain names. */
  types?: string[];
  /** Names or globs. */
  names: string[];
  /** For each argument the types that it may have; empty for any. */
  arguments?: string[][];
  /** Further arguments may follow `arguments`. */
  more?: true;
}

export interface CompiledEvent {
  name: string;
  calls: CallPattern[];
  subject?: Operand;
}

export interface CompiledRule extends Omit<Rule, "file" | "events"> {
  events: CompiledEvent[];
  overrides: boolean;
  /** Of the id. */
  position: Position;
}

export interface CompiledModel {
  calls: CallPattern[];
  model: LibraryModel;
  position: Position;
}

/** One file, validated and with its formulas parsed. Plain data, so that the build can store it. */
export interface CompiledFile {
  rules: CompiledRule[];
  models: CompiledModel[];
  locking: { reentrantMarkers: string[]; announcedBy: string[]; neverBy: string[] };
}

export interface LoadedFile extends CompiledFile {
  path: string;
  builtIn: boolean;
  /** Of the text. */
  digest: string;
}

export function locate(file: LoadedFile, { line, column }: Position): string {
  return `${file.path}:${line}:${column}`;
}
