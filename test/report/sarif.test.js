import { createHash } from "node:crypto";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { renderSarif } from "../../src/report/sarif/render.js";
import { deadStore, findingOf, leak, optionsOf, problem, render, ruleOf, scanOf, useAfterFree } from "./sample-scan.js";
import { sarifErrors } from "./sarif-schema.js";

beforeEach(() => vi.stubEnv("GITHUB_WORKSPACE", undefined));
afterEach(() => vi.unstubAllEnvs());

function validRun(text) {
  const log = JSON.parse(text);
  expect(sarifErrors(log)).toEqual([]);
  return log.runs[0];
}

const runOf = (scan, options) => validRun(render("sarif", scan, options));
const stepsOf = (result) => result.codeFlows[0].threadFlows[0].locations;
const noticesOf = (run) => run.invocations[0].toolExecutionNotifications.map(({ message }) => message.text);

test("the schema check can fail", () => {
  expect(sarifErrors(JSON.parse(render("sarif", scanOf([{ ...leak, column: 0 }]))))).not.toEqual([]);
});

test("a result has a full region, a fingerprint of our own and its trace", () => {
  const run = runOf(scanOf([useAfterFree, leak, deadStore]));
  expect(run.columnKind).toBe("utf16CodeUnits");
  expect(run.results.map(({ level, ruleIndex }) => [level, run.tool.driver.rules[ruleIndex].id])).toEqual([
    ["error", "use-after-free"],
    ["warning", "resource-leak"],
    ["note", "dead-store"],
  ]);
  const [result] = run.results;
  expect(result.partialFingerprints).toEqual({ "varan/v1": "f1" });
  expect(result.locations.map(({ physicalLocation }) => physicalLocation)).toEqual([
    {
      artifactLocation: { uri: "src/queue.c", uriBaseId: "%SRCROOT%" },
      region: { startLine: 11, startColumn: 9, endLine: 11, endColumn: 16 },
    },
  ]);
  expect(stepsOf(result).map(({ nestingLevel, location }) => [nestingLevel, location.message.text])).toEqual(
    useAfterFree.trace.map(({ depth, message }) => [depth, message]),
  );
});

test("a clean scan still lists its rules, and problems are notifications", () => {
  const run = runOf(scanOf([], { problems: [problem, { file: "blob.c", line: 0, message: "binary" }] }));
  expect(run.results).toEqual([]);
  expect(run.tool.driver).toMatchObject({ name: "varan", version: "1.2.3", rules: { length: 3 } });
  expect(noticesOf(run)).toEqual([problem.message, "binary"]);
});

test("every rule has the descriptions that GitHub needs, within its limits", () => {
  const long = ruleOf("long", { explanation: "{}".repeat(900), cwe: Array.from({ length: 30 }, (_, n) => n + 20) });
  const bare = ruleOf("bare", { summary: "", explanation: "", cwe: [] });
  const { rules } = runOf(scanOf([], { rules: [long, bare] })).tool.driver;
  for (const { shortDescription, fullDescription, help } of rules) {
    for (const { text } of [shortDescription, fullDescription, help])
      expect(text.replace(/{{|}}/g, "x")).toMatch(/^[^{}]+$/);
    expect(fullDescription.text.length).toBeLessThanOrEqual(1024);
  }
  expect(rules[0].properties.tags).toHaveLength(10);
  expect(rules[0].properties.tags).toContain("external/cwe/cwe-020");
});

test.each(["my dir/a b.c", "c:odd#1?.c", "100%/é日本[1].c", "a\nb\\c.c"])("the URI of %j leads back to it", (file) => {
  const root = path.resolve("a [root]|^#");
  const run = runOf(scanOf([{ ...leak, file }]), { root });
  const { uri, uriBaseId } = run.results[0].locations[0].physicalLocation.artifactLocation;
  expect(fileURLToPath(new URL(uri, run.originalUriBaseIds[uriBaseId].uri))).toBe(path.join(root, file));
});

test.each([
  ["'a[i]' is null", "'a[i]' is null"],
  ["'(int){0}' is zero", "'(int){{0}}' is zero"],
  ["'table[i](0)' is null", "'table\\[i\\](0)' is null"],
  ["\\[a](b)", "\\\\\\[a\\](b)"],
  ["a\n\u202eb", "a<U+000A><U+202E>b"],
])("the message %j holds no link or placeholder", (message, expected) => {
  const run = runOf(scanOf([findingOf([{ ...leak.trace[0], message }])], { problems: [{ ...problem, message }] }));
  const [result] = run.results;
  expect([result.message.text, stepsOf(result)[0].location.message.text, ...noticesOf(run)]).toEqual(
    Array(3).fill(expected),
  );
});

describe("past GitHub's limits", () => {
  const noise = (seed) => createHash("sha512").update(String(seed)).digest("base64");
  const noisy = (finding, seed) => ({
    ...finding,
    fingerprint: noise(seed),
    trace: finding.trace.map((step, index) => ({ ...step, message: noise([seed, index]) })),
  });

  test("the least severe findings go, and the log and the user are told", () => {
    const warn = vi.fn();
    const findings = [deadStore, ...Array(25_000).fill(leak), useAfterFree].map((finding) => ({
      ...finding,
      trace: [],
    }));
    const [run] = JSON.parse(render("sarif", scanOf(findings), { warn })).runs;
    expect(run.results).toHaveLength(25_000);
    expect([run.results[0].level, run.results.at(-1).level]).toEqual(["warning", "error"]);
    expect(noticesOf(run)).toEqual([expect.stringMatching(/findings left out.*: 2$/)]);
    expect(warn.mock.calls).toEqual([[`SARIF ${noticesOf(run)[0]}`]]);
  });

  test("a trace keeps both its ends", () => {
    const trace = Array.from({ length: 1500 }, (_, index) => ({ ...leak.trace[0], message: `#${index}` }));
    const run = runOf(scanOf([findingOf(trace)]));
    const messages = stepsOf(run.results[0]).map(({ location }) => location.message.text);
    expect(messages).toHaveLength(1000);
    expect([messages[0], messages[499], messages[999]]).toEqual(["#0", "501 steps are left out here", "#1499"]);
    expect(noticesOf(run)).toEqual([expect.stringMatching(/traces shortened.*: 1$/)]);
  });

  test.each([
    ["traces", 20_000, 0, 100],
    ["findings", 6_000, 0, 50],
    ["problems", 45_000, 800, 100],
  ])("%s are left out until the file is small enough", (what, gzippedBytes, problemCount, resultCount) => {
    const findings = Array.from({ length: 100 }, (_, index) => noisy(index < 90 ? leak : useAfterFree, index));
    const problems = Array.from({ length: problemCount }, (_, index) => ({ ...problem, message: noise(-index) }));
    const text = renderSarif(scanOf(findings, { problems }), optionsOf(), { results: 100, steps: 10, gzippedBytes });
    const run = validRun(text);
    expect(gzipSync(text).length).toBeLessThanOrEqual(gzippedBytes);
    expect(run.results).toHaveLength(resultCount);
    expect(run.results.filter(({ level }) => level === "error")).toHaveLength(10);
    expect(noticesOf(run)[0]).toContain(`${what} left out`);
  });
});
