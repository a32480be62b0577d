import { parseYamlFile } from "../../project/yaml-file.js";
import { compileModel } from "./compile-model.js";
import { compileRule } from "./compile-rule.js";
import type { CompiledFile } from "./compiled.js";
import { ruleFileSchema } from "./schema.js";
import { Site } from "./site.js";

/** Validates the text of one file of rules and models. `file` only names it in errors. */
export function compileFile(file: string, text: string): CompiledFile {
  const yaml = parseYamlFile(file, text, ruleFileSchema());
  const { rules, models, locking } = yaml.value;
  const site = new Site(yaml);
  if (!rules && !models && !locking) throw site.error("the file has neither 'rules' nor 'models'");
  return {
    rules: site.items("rules", rules).map(([rule, ruleSite]) => compileRule(rule, ruleSite)),
    models: site.items("models", models).map(([model, modelSite]) => compileModel(model, modelSite)),
    locking: {
      reentrantMarkers: locking?.["reentrant-markers"] ?? [],
      announcedBy: locking?.["announced-by"] ?? [],
      neverBy: locking?.["never-by"] ?? [],
    },
  };
}
