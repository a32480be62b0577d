import { mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { afterEach, beforeEach, expect, onTestFinished, test, vi } from "vitest";
import { deadStore, findingOf, leak, problem, render, scanOf, useAfterFree } from "./sample-scan.js";

beforeEach(() => vi.stubEnv("GITHUB_WORKSPACE", undefined));
afterEach(() => vi.unstubAllEnvs());

/** Reads commands as the runner does. */
function commands(scan, options) {
  return render("github", scan, options)
    .trimEnd()
    .split(/[\r\n]/)
    .map((line) => {
      const [, name, pairs, message] = line.match(/^::(\w+) (.*?)::(.*)$/);
      const properties = pairs.split(",").map((pair) =>
        pair
          .match(/^(\w+)=(.*)$/)
          .slice(1)
          .map(decodeURIComponent),
      );
      return { name, ...Object.fromEntries(properties), message: decodeURIComponent(message) };
    });
}

test("gives one command for each finding, then one for each problem", () => {
  const [error, warning, note, skipped] = commands(scanOf([useAfterFree, leak, deadStore], { problems: [problem] }));
  expect(error).toEqual({
    name: "error",
    file: "src/queue.c",
    line: "11",
    endLine: "11",
    col: "9",
    endColumn: "16",
    title: "varan (use-after-free)",
    message: `src/queue.c:11:9: 'msg' is read after it was freed
1. src/queue.c:10:2: 'msg' is passed to message_destroy
2. lib/message.c:3:5: 'message' is freed
3. src/queue.c:11:9: 'msg' is read`,
  });
  expect(warning.name).toBe("warning");
  expect(note).toMatchObject({ name: "notice", message: "app/Main.java:4:9: 'unused' is never read" });
  expect(skipped).toMatchObject({
    name: "notice",
    file: "src/odd.c",
    line: "7",
    message: `src/odd.c:7: ${problem.message}`,
  });
});

test("a span of several lines has no columns", () => {
  const [annotation] = commands(scanOf([{ ...leak, endLine: 6 }]));
  expect(Object.keys(annotation)).toEqual(["name", "file", "line", "endLine", "title", "message"]);
});

test("names and messages cannot add properties or commands", () => {
  const file = "a,line=9::b%0A\r\n::error::.c";
  const message = "100%0A\n::stop-commands::x\x1b";
  const all = commands(
    scanOf([{ ...deadStore, file, message, trace: [] }], { problems: [{ file, line: 0, message }] }),
  );
  expect(all).toMatchObject([
    { file, line: "4" },
    { file, line: "1" },
  ]);
  for (const annotation of all)
    expect(annotation.message).toMatch(/^[ -~]+: 100%0A<U\+000A>::stop-commands::x<U\+001B>$/);
});

test.each([10, 5000])("a long trace keeps both ends within the runner's limit, with steps of %i characters", (size) => {
  const trace = Array.from({ length: 300 }, (_, index) => ({ ...leak.trace[0], message: `#${index}.`.padEnd(size) }));
  const [{ message }] = commands(scanOf([findingOf(trace)]));
  expect(message.length).toBeLessThanOrEqual(4096);
  expect(message).toMatch(/\n1\. .*#0\..*\d+ steps are left out here.*#299\./s);
});

test("warns when GitHub will not show every annotation", () => {
  const warn = vi.fn();
  render("github", scanOf([...Array(10).fill(leak), deadStore]), { warn });
  expect(warn).not.toHaveBeenCalled();
  expect(commands(scanOf(Array(11).fill(leak)), { warn })).toHaveLength(11);
  expect(warn).toHaveBeenCalledOnce();
});

test("in a workflow, paths start at the top of the checkout", () => {
  const workspace = mkdtempSync(path.join(tmpdir(), "varan-report-"));
  onTestFinished(() => rmSync(workspace, { recursive: true }));
  const root = path.join(workspace, "checkout", "server");
  const file = () => commands(scanOf([leak]), { root })[0].file;
  expect(file()).toBe("app/Main.java");
  vi.stubEnv("GITHUB_WORKSPACE", workspace);
  expect(file()).toBe("checkout/server/app/Main.java");
  mkdirSync(path.join(workspace, "checkout", ".git"), { recursive: true });
  expect(file()).toBe("server/app/Main.java");
  expect(render("sarif", scanOf([leak]), { root })).toContain('"uri": "server/app/Main.java"');
});
