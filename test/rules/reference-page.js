const LANGUAGE_NAMES = { c: "C", java: "Java" };

const INTRODUCTION = `<!-- Generated from rules/*.yaml by: npx vitest run test/rules/manual.test.js --update -->

# Rules

\`varan rules\` lists these in a terminal, and \`varan rules ID\` explains one. A rule that is off by default runs with
\`--select ID\` or \`--select all\`. Each is a file under \`rules/\` in the [rule format](rule-format.md), which also says what
the propositions in the formulas mean. To add your own, see [Writing rules](writing-rules.md).`;

const languagesOf = (rule) => rule.languages.map((language) => LANGUAGE_NAMES[language]).join(", ");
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
  const formula = [
    rule.subject === "value" ? [] : `subject: ${rule.subject}`,
    rule.direction === "forward" ? [] : `direction: ${rule.direction}`,
    rule.join ? `join: ${rule.join}` : [],
    Object.entries(rule.source.define).map(([name, text]) => `define: ${name} = ${text.trim()}`),
    `at: ${rule.source.at}`,
    `violation: ${rule.source.violation}`,
  ].flat();
  const examples = rule.examples.flatMap(({ verdict, language, code }) => [
    `${verdict === "bad" ? "Bad" : "Good"} ${LANGUAGE_NAMES[language]}:`,
    fenced(language, code),
  ]);
  return [
    `## ${rule.id}`,
    rule.summary,
    facts.join(" · "),
    rule.explanation,
    fenced("text", formula.join("\n")),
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
