import { mkdirSync, mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { expect, inject } from "vitest";
import { commitAll, mustRun, run } from "./machine.js";

export const executable = path.join(inject("installedIn"), "node_modules", ".bin", "varan");

export const CLEAN = "int twice(int n)\n{\n    return 2 * n;\n}\n";

/** A function with one `double-free`, on its sixth line. */
export function doubleFree(name = "drop", lastLine = "free(p);") {
  return `#include <stdlib.h>\nvoid ${name}(void)\n{\n    char *p = malloc(8);\n    free(p);\n    ${lastLine}\n}\n`;
}

/** A function with one `dead-store`, which is a note. */
export const DEAD_STORE = "int total(int n)\n{\n    int sum = n * 3;\n    sum = n + 1;\n    return sum;\n}\n";

export const UNPARSABLE = "int odd(void)\n{\n    return ) 1 + + ( ] ;\n}\n";

/** A directory of files, and the installed executable run in it. */
export class Project {
  constructor(files = {}) {
    this.root = mkdtempSync(path.join(inject("scratch"), "project-"));
    this.write(files);
  }

  path(file) {
    return path.join(this.root, file);
  }

  write(files) {
    for (const [file, content] of Object.entries(files)) {
      mkdirSync(path.dirname(this.path(file)), { recursive: true });
      writeFileSync(this.path(file), content);
    }
    return this;
  }

  read(file) {
    return readFileSync(this.path(file), "utf8");
  }

  git(...words) {
    return mustRun("git", words, { cwd: this.root });
  }

  commit() {
    commitAll(this.root);
    return this;
  }

  varan(words, options) {
    return run(executable, words, { cwd: this.root, ...options });
  }

  scan(...words) {
    return this.varan(["scan", ...words]);
  }

  /** The JSON report, with the status, standard error, and each finding as `file:line rule`. */
  report(...words) {
    const { status, stdout, stderr } = this.scan("--format", "json", ...words);
    expect(stdout, stderr).toMatch(/^\{/);
    const report = JSON.parse(stdout);
    return {
      ...report,
      status,
      stderr,
      found: report.findings.map(({ file, line, rule }) => `${file}:${line} ${rule}`),
    };
  }
}

/** Status 2, no report, and one line that says why. */
export function expectRefusal({ status, stdout, stderr }, message) {
  expect(stderr).toMatch(message);
  expect(stderr).toMatch(/^error: [^\n]*\n(\(Did you mean [^\n]*\n)?$/);
  expect({ status, stdout }).toEqual({ status: 2, stdout: "" });
}

/** The same text as editors on other systems save it. */
export const SAVED_AS = {
  "a byte-order mark and CRLF": (text) => `\ufeff${text.replaceAll("\n", "\r\n")}`,
  "UTF-16": (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
};
