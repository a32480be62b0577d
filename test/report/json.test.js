import { expect, test } from "vitest";
import { deadStore, problem, render, scanOf } from "./sample-scan.js";

test("has the promised fields and no internal ones", () => {
  const scan = scanOf([{ ...deadStore, subject: "unused" }], { problems: [problem] });
  const place = { file: "app/Main.java", line: 4, column: 9, function: "size", message: "'unused' is never read" };
  expect(JSON.parse(render("json", scan))).toEqual({
    version: 1,
    findings: [
      { rule: "dead-store", severity: "note", ...place, endLine: 4, endColumn: 19, fingerprint: "f3", trace: [place] },
    ],
    problems: [problem],
    stats: { files: 3, lines: 23, functions: 4, functionsSkipped: 1, functionsIncomplete: 0, inactiveLines: 2 },
  });
});

test("is safe to print and still holds every character", () => {
  const file = '\x1b\x7f\x9b\u202e\u2028\ud800\n"\\.c';
  const report = render("json", scanOf([{ ...deadStore, file }]));
  expect(report).toMatch(/^[ -~\n]+$/);
  expect(JSON.parse(report).findings[0].file).toBe(file);
});
