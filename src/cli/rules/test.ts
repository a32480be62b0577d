import path from "node:path";
import picocolors from "picocolors";
import { UserError } from "../../project/user-error.js";
import { counted } from "../../report/counted.js";
import { terminalText } from "../../report/terminal-text.js";
import { loadUserFiles } from "../../rules/catalogue/files.js";
import { loadCatalogue, ruleById } from "../../rules/catalogue/load.js";
import { checkExample } from "../../scan/rule-examples.js";
import { EXIT_STATUS } from "../exit-status.js";
import { tell, wantsColor, warn } from "../terminal.js";

/** Runs the examples of the rules in `paths`, and gives the exit status. */
export function testRules(paths: string[], extraPaths: string[]): number {
  const catalogue = loadCatalogue([...paths, ...extraPaths]);
  const named = paths.flatMap(loadUserFiles).flatMap(({ rules }) => rules);
  const rules = [...new Set(named.map(({ id }) => ruleById(catalogue, id)))];
  const total = rules.reduce((sum, { examples }) => sum + examples.length, 0);
  if (total === 0) {
    throw new UserError(`nothing to test in ${paths.join(", ")}: no rule has 'examples' with 'bad' or 'good' code`);
  }

  const { green, red } = picocolors.createColors(wantsColor(process.stdout));
  let failed = 0;
  for (const rule of rules) {
    if (rule.examples.length === 0) {
      warn("warning", `rule '${rule.id}' has no examples`);
      continue;
    }
    const failures = rule.examples
      .map((example) => checkExample(rule, example, catalogue.library))
      .filter((faults) => faults.length > 0);
    failed += failures.length;
    const file = path.relative(".", rule.file);
    const lines = [
      `${failures.length > 0 ? red("FAIL") : green("ok  ")} ${rule.id} (${counted(rule.examples.length, "example")})`,
      ...failures.flat().map(({ line, message }) => terminalText(`     ${file}:${line}: ${message}`)),
    ];
    process.stdout.write(`${lines.join("\n")}\n`);
  }
  tell(`${total - failed} of ${counted(total, "example")} passed.`);
  return failed > 0 ? EXIT_STATUS.findings : EXIT_STATUS.clean;
}
