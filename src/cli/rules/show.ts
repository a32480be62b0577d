import path from "node:path";
import picocolors from "picocolors";
import type { ScanOptions } from "../../config/scan-options.js";
import { resolveSettings } from "../../config/settings.js";
import { terminalLines } from "../../report/terminal-text.js";
import { loadCatalogue, ruleById } from "../../rules/catalogue/load.js";
import type { Rule } from "../../rules/rule.js";
import { tell, wantsColor } from "../terminal.js";
import { formulaOf, LANGUAGE_NAMES, languagesOf } from "./wording.js";

type Colors = ReturnType<typeof picocolors.createColors>;

function indented(text: string): string {
  return terminalLines(text.trimEnd()).replace(/^(?=.)/gm, "    ");
}

function table(rules: Rule[], { bold, dim }: Colors): string {
  const rows = [
    ["RULE", "LANGUAGES", "SEVERITY", "RUNS", "REPORTS"],
    ...rules.map((rule) => [
      rule.id,
      languagesOf(rule),
      rule.severity,
      rule.enabledByDefault ? "yes" : "no",
      rule.summary,
    ]),
  ];
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  const [heading, ...lines] = rows.map((row) =>
    terminalLines(row.map((cell, column) => cell.padEnd(widths[column])).join("  ")).trimEnd(),
  );
  return [bold(heading), ...lines.map((line, index) => (rules[index].enabledByDefault ? line : dim(line)))].join("\n");
}

function manual(rule: Rule, { bold, green, red }: Colors): string {
  const facts = [languagesOf(rule), rule.severity, ...rule.cwe.map((cwe) => `CWE-${cwe}`)];
  if (!rule.enabledByDefault) facts.push(`runs only with --select ${rule.id}`);
  const examples = rule.examples.map(({ verdict, language, code }) => {
    const heading = verdict === "bad" ? red("Bad") : green("Good");
    return `${bold(`${heading} (${LANGUAGE_NAMES[language]})`)}\n${indented(code)}`;
  });
  const nearby = path.relative(".", rule.file);
  return [
    `${bold(rule.id)}: ${terminalLines(rule.summary)}\n${facts.join(" | ")}`,
    ...(rule.explanation === rule.summary ? [] : [terminalLines(rule.explanation)]),
    `${bold("Formula")}\n${indented(formulaOf(rule))}`,
    ...examples,
    `Defined in ${terminalLines(nearby.startsWith("..") ? rule.file : nearby)}`,
  ].join("\n\n");
}

/** Lists the rules, or explains one, as a scan from here would see them. */
export async function showRules(id: string | undefined, options: ScanOptions): Promise<void> {
  const { request, rules: running } = await resolveSettings(options);
  const catalogue = loadCatalogue(request.rulePaths);
  const configured = (rule: Rule): Rule => {
    const active = running.find((candidate) => candidate.id === rule.id);
    return { ...(active ?? rule), enabledByDefault: active !== undefined };
  };
  const colors = picocolors.createColors(wantsColor(process.stdout));
  if (id !== undefined) {
    process.stdout.write(`${manual(configured(ruleById(catalogue, id)), colors)}\n`);
    return;
  }
  process.stdout.write(`${table(catalogue.rules.map(configured), colors)}\n`);
  tell("\n'varan rules ID' explains a rule; 'varan scan --select all' runs every one.");
}
