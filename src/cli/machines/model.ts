import { statSync } from "node:fs";
import path from "node:path";
import type { Rsm } from "../../checker/rsm.js";
import { resolveSettings } from "../../config/settings.js";
import { languageOf } from "../../project/language.js";
import { checkWritable, writeOutputFile } from "../../project/output-file.js";
import { projectPath } from "../../project/paths.js";
import { UserError } from "../../project/user-error.js";
import { type MachineFormat, renderMachine } from "../../report/machine/index.js";
import { Analyzer } from "../../rules/analyzer.js";
import { ruleById } from "../../rules/catalogue/load.js";
import { openProject } from "../../scan/engine.js";
import { warn } from "../terminal.js";

/** The options of `varan model`, as commander names them. */
export interface ModelFlags {
  function: string;
  rule?: string;
  subject?: string;
  format?: MachineFormat;
  output?: string;
  root?: string;
  rules?: string[];
}

const FORMAT_BY_EXTENSION: Record<string, MachineFormat> = { ".svg": "svg", ".rsm": "rsm" };

export async function runModel(file: string, flags: ModelFlags): Promise<void> {
  const output = flags.output === "-" ? undefined : flags.output;
  if (output !== undefined) {
    if (languageOf(output)) throw new UserError(`--output ${output} is a source file; name a file for the machine`);
    checkWritable(output);
  }
  const format = flags.format ?? FORMAT_BY_EXTENSION[path.extname(output ?? "").toLowerCase()] ?? "dot";
  const text = await renderMachine(await buildMachine(file, flags), format);
  if (output === undefined) process.stdout.write(text);
  else writeOutputFile(output, text);
}

async function buildMachine(file: string, flags: ModelFlags): Promise<Rsm> {
  const options = { paths: [file], root: flags.root, rules: flags.rules, cache: false };
  const { request, rules, catalogue, warnings } = await resolveSettings(options);
  for (const warning of warnings) warn("warning", warning);
  const [absolute] = request.paths;
  const language = statSync(absolute).isFile() ? languageOf(absolute) : undefined;
  if (!language) throw new UserError(`${file} is not a .c, .h or .java file`);
  const rule = flags.rule === undefined ? undefined : ruleById(catalogue, flags.rule);
  if (rule && !rule.languages.includes(language)) {
    throw new UserError(`the rule '${rule.id}' is not for the language of ${file}`);
  }
  const project = openProject(request);
  const name = projectPath(request.root, absolute);
  for (const { line, message } of project.summaryOf(name).problems) warn("warning", `${name}:${line}: ${message}`);
  const analyzer = new Analyzer(project, rule ? [rule] : rules, catalogue.library, request.strategy);
  return analyzer.machineOf(name, flags.function, flags);
}
