import { Analyzer } from "../../src/rules/analyzer.ts";
import { loadCatalogue } from "../../src/rules/catalogue/load.ts";
import { joinFindings } from "../../src/rules/join.ts";
import { memoryProject } from "../../src/scan/memory-project.ts";

const builtIn = loadCatalogue([]);

/** Checks the files, in the order given, against the default rules or those named. */
export function analyze(files, { catalogue = builtIn, ids, strategy = "lazy" } = {}) {
  const rules = catalogue.rules.filter((rule) => (ids ? ids.includes(rule.id) : rule.enabledByDefault));
  const project = memoryProject(files, catalogue.library);
  const analyzer = new Analyzer(project, rules, catalogue.library, strategy);
  const results = Object.keys(files).map((file) => analyzer.checkFile(file));
  return {
    findings: joinFindings(results.flatMap(({ findings }) => findings)),
    problems: [
      ...Object.keys(files).flatMap((file) => project.unit(file).problems),
      ...results.flatMap(({ incomplete }) => incomplete),
    ],
  };
}

/** How the findings differ from the `expect: RULE` comments, each of which a finding's trace must touch. */
export function disagreements(files, findings) {
  const expected = Object.entries(files).flatMap(([file, text]) =>
    text.split("\n").flatMap((source, index) => {
      const rules = /expect: ([a-z-]+(?:, [a-z-]+)*)/.exec(source)?.[1].split(", ") ?? [];
      return rules.map((rule) => ({ rule, file, line: index + 1 }));
    }),
  );
  const meets = ({ rule, trace }, wanted) =>
    rule === wanted.rule && trace.some(({ file, line }) => file === wanted.file && line === wanted.line);
  const missed = expected.filter((wanted) => !findings.some((finding) => meets(finding, wanted)));
  const alarms = findings.filter(
    (finding) => finding.severity !== "note" && !expected.some((wanted) => meets(finding, wanted)),
  );
  const describe = ({ file, line, rule }) => `${file}:${line} ${rule}`;
  return [
    ...missed.map((each) => `missed ${describe(each)}`),
    ...alarms.map((each) => `false alarm ${describe(each)}`),
  ];
}
