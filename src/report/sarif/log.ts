import path from "node:path";
import { pathToFileURL } from "node:url";
import type * as Sarif from "sarif";
import type { Problem } from "../../ir/ir.js";
import type { Finding, TraceStep } from "../../rules/finding.js";
import type { RuleDescription } from "../../rules/rule.js";
import type { ScanResult } from "../../scan/scan-types.js";
import type { Checkout } from "../checkout.js";
import { clip } from "../clip.js";
import { terminalText } from "../terminal-text.js";
import { levelledTrace } from "../trace.js";

const ROOT_ID = "%SRCROOT%";
const FINGERPRINT_KEY = "varan/v1";
const DESCRIPTION_LIMIT = 1024;
const TAG_LIMIT = 10;

/** Braces would be placeholders, and `table[i](0)` a link. Other brackets stay bare, which every viewer shows right. */
function literal(text: string): string {
  const braced = text.replace(/[{}]/g, "$&$&");
  return braced.includes("](") ? braced.replace(/[\\[\]]/g, "\\$&") : braced;
}

function message(text: string): Sarif.Message {
  return { text: literal(terminalText(text)) };
}

function description(text: string): Sarif.MultiformatMessageString {
  const escaped = literal(text.replace(/\s+/g, " ").trim());
  // A cut must not leave half of an escape behind.
  return { text: clip(escaped, DESCRIPTION_LIMIT).replace(/[{}\\]+…$/, "…") };
}

function descriptor(rule: RuleDescription): Sarif.ReportingDescriptor {
  const summary = rule.summary.trim() || rule.id;
  const explanation = rule.explanation.trim() || summary;
  const help = `${explanation}\n\nFor the formula and examples, run \`varan rules ${rule.id}\`.`;
  const links = rule.cwe.map((cwe) => `\n\n[CWE-${cwe}](https://cwe.mitre.org/data/definitions/${cwe}.html)`);
  const tags = new Set(["correctness", ...rule.cwe.map((cwe) => `external/cwe/cwe-${String(cwe).padStart(3, "0")}`)]);
  return {
    id: rule.id,
    shortDescription: description(summary),
    fullDescription: description(explanation),
    help: { text: literal(help), markdown: help + links.join("") },
    defaultConfiguration: { level: rule.severity },
    properties: {
      tags: [...tags].slice(0, TAG_LIMIT),
      "problem.severity": rule.severity === "note" ? "recommendation" : rule.severity,
    },
  };
}

function directoryUri(directory: string): string {
  // Some releases of Node leave these bare, which a URL allows and a URI does not.
  return pathToFileURL(path.join(directory, path.sep)).href.replace(/[[\]|^]/g, encodeURIComponent);
}

function artifact(file: string, checkout: Checkout): Sarif.ArtifactLocation {
  const segments = checkout.pathOf(file).split("/");
  return { uri: segments.map(encodeURIComponent).join("/"), uriBaseId: ROOT_ID };
}

function location(place: Finding | TraceStep, checkout: Checkout): Sarif.Location {
  const { file, line, column, endLine, endColumn } = place;
  return {
    physicalLocation: {
      artifactLocation: artifact(file, checkout),
      region: { startLine: line, startColumn: column, endLine, endColumn },
    },
    logicalLocations: place.function ? [{ name: place.function, kind: "function" }] : undefined,
  };
}

function result(finding: Finding, ruleIndex: number | undefined, checkout: Checkout): Sarif.Result {
  const steps: Sarif.ThreadFlowLocation[] = levelledTrace(finding).map((step) => ({
    location: { ...location(step, checkout), message: message(step.message) },
    nestingLevel: step.depth,
  }));
  return {
    ruleId: finding.rule,
    ruleIndex,
    level: finding.severity,
    message: message(finding.message),
    locations: [location(finding, checkout)],
    partialFingerprints: { [FINGERPRINT_KEY]: finding.fingerprint },
    codeFlows: steps.length > 0 ? [{ threadFlows: [{ locations: steps }] }] : undefined,
  };
}

function notification(problem: Problem, checkout: Checkout): Sarif.Notification {
  const region = problem.line > 0 ? { startLine: problem.line } : undefined;
  return {
    level: "warning",
    message: message(problem.message),
    locations: [{ physicalLocation: { artifactLocation: artifact(problem.file, checkout), region } }],
  };
}

/** `cuts` tells the reader what `scan` no longer holds. */
export function sarifLog(scan: ScanResult, cuts: string[], version: string, checkout: Checkout): Sarif.Log {
  const ruleIndexes = new Map(scan.rules.map((rule, index) => [rule.id, index]));
  const toolExecutionNotifications = [
    ...cuts.map((cut): Sarif.Notification => ({ level: "warning", message: message(cut) })),
    ...scan.problems.map((problem) => notification(problem, checkout)),
  ];
  const run: Sarif.Run = {
    tool: { driver: { name: "varan", version, semanticVersion: version, rules: scan.rules.map(descriptor) } },
    invocations: [{ executionSuccessful: true, toolExecutionNotifications }],
    originalUriBaseIds: { [ROOT_ID]: { uri: directoryUri(checkout.directory) } },
    columnKind: "utf16CodeUnits",
    results: scan.findings.map((finding) => result(finding, ruleIndexes.get(finding.rule), checkout)),
  };
  return { $schema: "https://json.schemastore.org/sarif-2.1.0.json", version: "2.1.0", runs: [run] };
}
