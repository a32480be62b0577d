import { formulaOf, LANGUAGE_NAMES, languagesOf } from "../../src/cli/rules/wording.js";

const INTRODUCTION = `<!-- Generated from rules/*.yaml by: npx vitest run test/rules/manual.test.js --update -->

# Rules

\`varan rules\` lists these in a terminal, and \`varan rules ID\` explains one. A rule that is off by default runs with
\`--select ID\` or \`--select all\`. Each is a file under \`rules/\` in the [rule format](rule-format.md), which also says what
the propositions in the formulas mean. To add your own, see [Writing rules](writing-rules.md).`;

const fenced = (language, code) => `\`\`\`${language}\n${code.trimEnd()}\n\`\`\``;

function row(rule) {
  const cells = [
    `[\`${rule.id}\`](#${rule.id})`,
    languagesOf(rule),
    rule.severity,
    rule.enabledByDefault ? "on" : "off",
  ];
  return `| ${[...cells, rule.summary].join(" | ")} |`;
}

function section(rule) {
  const weaknesses = rule.cwe.map((cwe) => `[CWE-${cwe}](https://cwe.mitre.org/data/definitions/${cwe}.html)`);
  const facts = [languagesOf(rule), rule.severity, rule.enabledByDefault ? [] : "off by default", weaknesses].flat();
  const examples = rule.examples.flatMap(({ verdict, language, code }) => [
    `${verdict === "bad" ? "Bad" : "Good"} ${LANGUAGE_NAMES[language]}:`,
    fenced(language, code),
  ]);
  return [
    `## ${rule.id}`,
    rule.summary,
    facts.join(" · "),
    rule.explanation,
    fenced("text", formulaOf(rule)),
    examples,
  ];
}

/** The text of docs/rules.md. */
export function referencePage(rules) {
  const table = [
    "| Rule | Languages | Severity | Default | Reports |",
    "| --- | --- | --- | --- | --- |",
    ...rules.map(row),
  ];
  return `${[INTRODUCTION, table.join("\n"), ...rules.flatMap(section).flat()].join("\n\n")}\n`;
}
