import { existsSync } from "node:fs";
import path from "node:path";
import { didYouMean } from "../project/nearest-name.js";
import type { ValuePath } from "../project/schema-faults.js";
import { readYamlFile } from "../project/yaml-file.js";
import type { Severity } from "../rules/rule.js";
import type { FailLevel } from "./choices.js";
import { configSchema } from "./config-schema.js";
import type { ScanOptions } from "./scan-options.js";

type ListKey = "select" | "ignore" | "exclude" | "rules" | "include-paths" | "defines" | "undefines";

/** What `varan.yaml` says, with absolute paths. */
export interface Config extends ScanOptions {
  severity?: Record<string, Severity>;
  failOn?: FailLevel;
  /** Throws for a rule id that is not among `known`. The catalogue can only be loaded after the config. */
  checkRuleIds?(known: string[]): void;
}

export function readConfig(file: string): Config {
  const yaml = readYamlFile(file, configSchema);
  const { value } = yaml;
  const list = (key: ListKey): string[] => [value[key] ?? []].flat();
  const resolve = (name: string): string => path.resolve(path.dirname(file), name);

  function existing(name: string, at: ValuePath): string {
    if (!existsSync(resolve(name))) throw yaml.errorAt(at, `'${name}' does not exist; paths start at this file`);
    return resolve(name);
  }

  function checkRuleIds(known: string[]): void {
    const unknown = (id: string): string => `unknown rule '${id}'${didYouMean(id, known)}`;
    for (const key of ["select", "ignore"] as const) {
      const allowed = key === "select" ? [...known, "all", "default"] : known;
      const index = list(key).findIndex((id) => !allowed.includes(id));
      if (index >= 0) throw yaml.errorAt([key, index], unknown(list(key)[index]));
    }
    const stranger = Object.keys(value.severity ?? {}).find((id) => !known.includes(id));
    if (stranger) throw yaml.errorAtKey(["severity", stranger], unknown(stranger));
  }

  return {
    select: list("select"),
    ignore: list("ignore"),
    severity: value.severity ?? undefined,
    failOn: value["fail-on"],
    exclude: list("exclude"),
    rules: list("rules").map((name, index) => existing(name, ["rules", index])),
    baseline: value.baseline && resolve(value.baseline),
    includePaths: list("include-paths").map(resolve),
    defines: list("defines"),
    undefines: list("undefines"),
    compileCommands: value["compile-commands"] && existing(value["compile-commands"], ["compile-commands"]),
    checkRuleIds,
  };
}
