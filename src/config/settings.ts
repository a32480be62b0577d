import { existsSync } from "node:fs";
import { availableParallelism } from "node:os";
import path from "node:path";
import { projectPath } from "../project/paths.js";
import { UserError } from "../project/user-error.js";
import { loadCatalogue, selectRules } from "../rules/catalogue/load.js";
import type { Catalogue, Rule } from "../rules/rule.js";
import type { EngineRequest } from "../scan/scan-types.js";
import { type FailLevel, MACRO_DEFINITION, MACRO_NAME } from "./choices.js";
import type { Config } from "./config-file.js";
import { CONFIG_NAME, isWithin, locateProject } from "./root.js";
import type { ScanOptions } from "./scan-options.js";

/** The options and the config file, merged and checked. */
export interface Settings {
  request: EngineRequest;
  /** The rules to run, with the severities that the config gives them. */
  rules: Rule[];
  catalogue: Catalogue;
  baseline?: string;
  failOn?: FailLevel;
  warnings: string[];
}

async function loadConfig(root: string, given: string | undefined, warnings: string[]): Promise<Config> {
  const file = given ?? path.relative(".", path.join(root, CONFIG_NAME));
  if (given !== undefined || existsSync(file)) return (await import("./config-file.js")).readConfig(file);
  const misnamed = ["varan.yml", ".varan.yaml", ".varan.yml"].find((name) => existsSync(path.join(root, name)));
  if (misnamed) warnings.push(`${misnamed} is not read: rename it to ${CONFIG_NAME}`);
  return {};
}

function chooseRules(catalogue: Catalogue, options: ScanOptions, config: Config): Rule[] {
  const byDefault = selectRules(catalogue, undefined, []).map(({ id }) => id);
  const select = [options.select, config.select].find((ids) => ids?.length) ?? ["default"];
  // To name a rule on the command line is to ask for it, whatever the config says.
  const ignoredByConfig = config.ignore?.filter((id) => !options.select?.includes(id)) ?? [];
  const rules = selectRules(
    catalogue,
    select.flatMap((id) => (id === "default" ? byDefault : id)),
    [...ignoredByConfig, ...(options.ignore ?? [])],
  );
  if (rules.length === 0) throw new UserError("no rule is left to run: every selected rule is ignored");
  return rules.map((rule) => ({ ...rule, severity: config.severity?.[rule.id] ?? rule.severity }));
}

/** A shell completes `vendor` to `./vendor/`, or to a path from elsewhere, which as a pattern would match nothing. */
function asPattern(root: string, pattern: string): string {
  const isPath = /^\.\.?\//.test(pattern) || (pattern.includes("/") && !isWithin(root, process.cwd()));
  const absolute = path.resolve(pattern);
  const inRoot = isWithin(root, absolute) && (isPath || pattern.startsWith(root + path.sep));
  return inRoot ? `/${projectPath(root, absolute)}` : pattern.replace(/^\.\//, "/");
}

function checkMacros(names: string[], form: RegExp, flag: string, expected: string): string[] {
  const faulty = names.find((name) => !form.test(name));
  if (faulty !== undefined) throw new UserError(`${flag} takes ${expected}, not '${faulty}'`);
  return names;
}

function compileFlags(root: string, options: ScanOptions, config: Config, warnings: string[]): EngineRequest["flags"] {
  const includePaths = [...(options.includePaths ?? []), ...(config.includePaths ?? [])];
  // Only a warning, since a build directory may be missing from a fresh checkout.
  for (const directory of includePaths) {
    if (!existsSync(directory)) warnings.push(`the include directory ${directory} does not exist`);
  }
  const defines = checkMacros(options.defines ?? [], MACRO_DEFINITION, "-D", "NAME or NAME=VALUE");
  const undefines = checkMacros(options.undefines ?? [], MACRO_NAME, "-U", "a macro name");
  const definedHere = defines.map((definition) => definition.split(/[(=]/)[0]);
  return {
    includeDirectories: includePaths.map((directory) => projectPath(root, path.resolve(directory)) || "."),
    defines: [...(config.defines ?? []), ...defines],
    undefines: [...(config.undefines ?? []).filter((name) => !definedHere.includes(name)), ...undefines],
  };
}

/** Options win over the config file, and lists of both are joined. Throws a UserError for any fault in either. */
export async function resolveSettings(options: ScanOptions): Promise<Settings> {
  const warnings: string[] = [];
  const { root, paths } = locateProject(options.paths ?? [], options.root);
  const config = await loadConfig(root, options.config, warnings);

  const rulePaths = [...(config.rules ?? []), ...(options.rules ?? [])];
  const catalogue = loadCatalogue(rulePaths);
  config.checkRuleIds?.(catalogue.rules.map(({ id }) => id));
  const rules = chooseRules(catalogue, options, config);

  const compileCommands = options.compileCommands ?? config.compileCommands;
  const request: EngineRequest = {
    root,
    paths,
    excludes: [
      ...(config.exclude ?? []).map((pattern) => pattern.replace(/^\.\//, "/")),
      ...(options.exclude ?? []).map((pattern) => asPattern(root, pattern)),
    ],
    rulePaths: rulePaths.map((file) => path.resolve(file)),
    ruleIds: rules.map(({ id }) => id),
    flags: compileFlags(root, options, config, warnings),
    compileCommands: compileCommands && path.resolve(compileCommands),
    jobs: options.jobs ?? availableParallelism(),
    cacheDirectory: options.cache === false ? undefined : path.resolve(options.cacheDir ?? `${root}/.varan-cache`),
    strategy: options.strategy ?? "lazy",
  };
  // The config may name the very baseline that is about to be written for the first time.
  const baseline = options.baseline ?? (options.writeBaseline === undefined && config.baseline);
  return { request, rules, catalogue, baseline: baseline || undefined, failOn: config.failOn, warnings };
}
