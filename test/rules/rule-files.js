import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { onTestFinished } from "vitest";
import { UserError } from "../../src/project/user-error.js";
import { loadCatalogue } from "../../src/rules/catalogue/load.js";

/** A directory with these files, for the length of one test. */
export function directoryWith(files) {
  const directory = mkdtempSync(path.join(tmpdir(), "varan-rules-"));
  onTestFinished(() => rmSync(directory, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(path.dirname(path.join(directory, name)), { recursive: true });
    writeFileSync(path.join(directory, name), content);
  }
  return directory;
}

export function catalogueWith(content) {
  return loadCatalogue([directoryWith({ "mine.yaml": content })]);
}

/** The message with which these files are refused, without their directory. */
export function refusalOf(files) {
  const directory = directoryWith(typeof files === "string" ? { "mine.yaml": files } : files);
  try {
    loadCatalogue([directory]);
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    return error.message.replaceAll(directory + path.sep, "");
  }
  throw new Error("the files were accepted");
}

/** A file of one small rule, a key a line, from line 2 on. `changes` replaces, adds or (undefined) removes keys. */
export function ruleText(changes = {}) {
  const keys = { id: "mine", message: "oops", at: "alloc", violation: "EF lost", ...changes };
  const lines = Object.entries(keys).flatMap(([key, value]) => (value === undefined ? [] : `${key}: ${value}`));
  return `rules:\n  - ${lines.join("\n    ")}\n`;
}

export function ruleWith(changes) {
  return catalogueWith(ruleText(changes)).rules.at(-1);
}

export function cCall(name) {
  return { language: "c", name };
}

export function javaCall(owners, name, argumentTypes = []) {
  return { language: "java", name, owners: [owners].flat(), argumentTypes };
}
