import type { Strategy } from "../checker/strategy.js";

/** What a caller may say about a scan. Paths are relative to the current directory, and all of it is optional. */
export interface ScanOptions {
  /** The files and directories to report on. Default: the current directory. */
  paths?: string[];
  /** The project. Default: the nearest ancestor of the paths that holds `varan.yaml` or `.git`. */
  root?: string;
  /** Default: `varan.yaml` in the root, if there is one. */
  config?: string;
  /** More rule or library-model files, or directories of them. */
  rules?: string[];
  /** The ids of the rules to run. `default` stands for the rules that are on by default, `all` for every rule. */
  select?: string[];
  ignore?: string[];
  /** Patterns in the manner of `.gitignore`, relative to the root. */
  exclude?: string[];
  includePaths?: string[];
  /** `NAME` or `NAME=VALUE`. */
  defines?: string[];
  undefines?: string[];
  compileCommands?: string;
  /** Report only what this baseline file does not hold. `false` sets aside the one that the config names. */
  baseline?: string | false;
  /** Record the findings in this file. */
  writeBaseline?: string;
  /** Report only what the project did not have at this git revision. */
  since?: string;
  /** Default: one for each core. */
  jobs?: number;
  /** Default: true. */
  cache?: boolean;
  /** Default: `.varan-cache` in the root. */
  cacheDir?: string;
  /** Default: `lazy`. */
  strategy?: Strategy;
}
