import { digestOf } from "../../project/digest.js";
import { didYouMean } from "../../project/nearest-name.js";
import { UserError } from "../../project/user-error.js";
import type { Catalogue, Rule } from "../rule.js";
import { callMatcher } from "./call-matching.js";
import { type CompiledRule, type LoadedFile, locate } from "./compiled.js";
import { loadBuiltInFiles, loadUserFiles } from "./files.js";
import { createLibrary } from "./library.js";

interface Definition {
  rule: CompiledRule;
  file: LoadedFile;
}

function checkId({ rule, file }: Definition, earlier: Definition | undefined, builtInIds: string[]): void {
  const fault = (message: string): UserError => new UserError(`${locate(file, rule.position)}: ${message}`);
  if (earlier && earlier.file.builtIn === file.builtIn) {
    throw fault(`rule '${rule.id}' is already defined, at ${locate(earlier.file, earlier.rule.position)}`);
  }
  if (earlier && !rule.overrides) {
    throw fault(`'${rule.id}' is a built-in rule; choose another id, or add 'override: true' to replace it`);
  }
  if (!earlier && rule.overrides) {
    throw fault(`there is no built-in rule '${rule.id}' to override${didYouMean(rule.id, builtInIds)}`);
  }
}

function toRule({ rule: { overrides: _, position: __, events, ...rule }, file }: Definition): Rule {
  return {
    ...rule,
    file: file.path,
    events: events.map(({ calls, ...event }) => ({ ...event, matches: callMatcher(calls) })),
  };
}

function collectRules(files: readonly LoadedFile[]): Rule[] {
  const builtInIds = files.flatMap(({ builtIn, rules }) => (builtIn ? rules.map(({ id }) => id) : []));
  const definitions = new Map<string, Definition>();
  for (const file of files) {
    for (const rule of file.rules) {
      checkId({ rule, file }, definitions.get(rule.id), builtInIds);
      definitions.set(rule.id, { rule, file });
    }
  }
  return [...definitions.values()].map(toRule);
}

/** The built-in rules and models, then those in `extraPaths`: files, or directories of them. */
export function loadCatalogue(extraPaths: string[]): Catalogue {
  // The same text may come twice, as when the config and the command line both name a file.
  const byText = new Map<string, LoadedFile>();
  for (const file of [...loadBuiltInFiles(), ...extraPaths.flatMap(loadUserFiles)]) {
    if (!byText.has(file.digest)) byText.set(file.digest, file);
  }
  const files = [...byText.values()];
  const libraryDigest = digestOf(files.flatMap(({ models, digest }) => (models.length > 0 ? [digest] : [])).join());
  const digest = digestOf([...byText.keys()].join());
  return { rules: collectRules(files), library: createLibrary(files), digest, libraryDigest };
}

export function ruleById({ rules }: Catalogue, id: string): Rule {
  const rule = rules.find((candidate) => candidate.id === id);
  if (rule) return rule;
  const ids = rules.map((candidate) => candidate.id);
  throw new UserError(`unknown rule '${id}'${didYouMean(id, ids) || "; 'varan rules' lists the rules"}`);
}

/** The rules to run: those in `select` (`all` for every one) or else the default ones, less those in `ignore`. */
export function selectRules(catalogue: Catalogue, select: string[] | undefined, ignore: string[]): Rule[] {
  const named = (ids: string[]): Set<Rule> =>
    new Set(ids.flatMap((id) => (id === "all" ? catalogue.rules : [ruleById(catalogue, id)])));
  const selected = select && named(select);
  const ignored = named(ignore);
  return catalogue.rules.filter(
    (rule) => (selected ? selected.has(rule) : rule.enabledByDefault) && !ignored.has(rule),
  );
}
