import type { Strategy } from "../checker/strategy.js";
import type { Problem, SuppressedRange } from "../ir/ir.js";
import type { CompileFlags } from "../project/project.js";
import type { Effort, Finding, RawFinding } from "../rules/finding.js";
import type { RuleDescription } from "../rules/rule.js";

/** What the engine needs, with the command line and the config file already merged. Plain data. */
export interface EngineRequest {
  /** Absolute. */
  root: string;
  /** When the root is an exported copy of a project: that project's root, which `flags` and `compileCommands` speak of. */
  copyOf?: string;
  /** Absolute files or directories: the scope of the report. */
  paths: string[];
  /** Globs in the manner of `.gitignore`, relative to the root. */
  excludes: string[];
  /** Absolute files or directories of further rules and models. */
  rulePaths: string[];
  /** The rules to run. */
  ruleIds: string[];
  flags: CompileFlags;
  /** Absolute. */
  compileCommands?: string;
  jobs: number;
  /** Absolute; undefined turns the cache off. */
  cacheDirectory?: string;
  strategy: Strategy;
}

export interface Progress {
  phase: string;
  done: number;
  total: number;
}

export interface ScanStats {
  files: number;
  lines: number;
  functions: number;
  functionsSkipped: number;
  functionsIncomplete: number;
  inactiveLines: number;
}

export interface EngineResult {
  /** Those for the paths, joined and sorted. */
  findings: RawFinding[];
  problems: Problem[];
  stats: ScanStats;
  /** The source files in the paths, relative to the root. */
  files: string[];
  /** How many source files in the paths were left out by exclusions. */
  excludedFiles: number;
  /** Java's suppression annotations, by file. */
  suppressed: Record<string, SuppressedRange[]>;
  /** Files that need not be searched for suppression comments. */
  unmarked: Set<string>;
  /** For standard error: things that the user should know and that skip no code in the paths. */
  warnings: string[];
  effort: Effort & { millisecondsByPhase: Record<string, number>; filesParsed: number; filesFromCache: number };
}

/** What a report is made from. */
export interface ScanResult {
  findings: Finding[];
  problems: Problem[];
  stats: ScanStats;
  /** The rules that ran. */
  rules: RuleDescription[];
}
