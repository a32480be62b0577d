import type { Language } from "../ir/ir.js";
import type { Library } from "../program/library-model.js";
import { Analyzer } from "../rules/analyzer.js";
import { joinFindings } from "../rules/join.js";
import type { Rule, RuleExample } from "../rules/rule.js";
import { memoryProject } from "./memory-project.js";

const FILE_NAMES: Record<Language, string> = { c: "example.c", java: "Example.java" };

export interface ExampleFault {
  /** In the rule's file. */
  line: number;
  message: string;
}

/** Checks an example as a project of one file. It passes when there is no fault. */
export function checkExample(rule: Rule, example: RuleExample, library: Library): ExampleFault[] {
  const file = FILE_NAMES[example.language];
  const fault = (line: number, text: string): ExampleFault => ({
    line: example.line + line - 1,
    message: `this ${example.verdict} example ${text}`,
  });

  // Code that was not checked gives no finding, and must not pass as good for that.
  const project = memoryProject({ [file]: example.code }, library);
  const { findings, incomplete } = new Analyzer(project, [rule], library, "lazy").checkFile(file);
  const unit = project.unit(file);
  const problems = [...(unit?.problems ?? []), ...incomplete];
  if (problems.length > 0)
    return problems.map(({ line, message }) => fault(line, `was not checked in full: ${message}`));
  if (!unit?.functions.length) {
    return [fault(1, `defines no ${example.language === "c" ? "function" : "class with a method"}`)];
  }

  const joined = joinFindings(findings);
  if (example.verdict === "good") return joined.map(({ line, message }) => fault(line, `gives a finding: ${message}`));
  return joined.length > 0 ? [] : [fault(1, "gives no finding")];
}
