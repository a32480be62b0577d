import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { places, repeatable, scanTree, USE_AFTER_FREE } from "./engine-request.js";
import { temporaryTree, writeTree } from "./temporary-tree.js";

const rule = (call) => `rules:
  - id: forbidden-call
    languages: [c]
    severity: error
    message: forbidden
    events: { made: { call: ${call}, subject: return } }
    at: made
    violation: made
`;

/** Each file's possible texts; undefined deletes it. Together they vary every kind of input that a result has. */
const VERSIONS = {
  "src/main.c": [
    '#include "drop.h"\nint run(char *p) { DROP(p); return *p; }\nint get(void) { char *q = find(); return *q; }\n',
    '\n#include "drop.h"\nint run(char *p) { DROP(p); DROP(p); return 0; }\n',
  ],
  "include/drop.h": ['#include "how.inc"\n', "#define DROP(p) free(p)\n", undefined],
  "include/how.inc": ["#if KEEP\n#define DROP(p)\n#else\n#define DROP(p) release(p)\n#endif\n", "#define DROP(p)\n"],
  "src/drop.h": [undefined, "#define DROP(p) (void) p\n"],
  "lib/release.c": ["void release(char *p) { inner(p); }\n", "void release(char *p) {}\n", undefined],
  "lib/inner.c": [
    "void inner(char *p) { free(p); }\n",
    "\n\nvoid inner(char *p) { free(p); }\n",
    "void inner(char *p) {",
  ],
  "lib/find.c": [undefined, "char *find(void) { return 0; }\n", 'char *find(void) { return ""; }\n'],
  "User.java": ["class User { int size(Base base) { return base.name().length(); } }"],
  "Base.java": [
    'class Base { String name() { return ""; } }',
    "class Base { String name() { return null; } }",
    undefined,
  ],
  "Derived.java": [undefined, "class Derived extends Base { String name() { return null; } }"],
  "rules.yaml": [rule("other"), rule("find")],
};

function setVersion(root, file, version) {
  const text = VERSIONS[file][version % VERSIONS[file].length];
  if (text === undefined) rmSync(path.join(root, file), { force: true });
  else writeTree(root, { [file]: text });
}

function project() {
  const root = temporaryTree();
  for (const file of Object.keys(VERSIONS)) setVersion(root, file, 0);
  const cacheDirectory = path.join(root, "cache");
  const rulePaths = [path.join(root, "rules.yaml")];
  return {
    root,
    entries: path.join(cacheDirectory, "varan-entries"),
    cold: (options) => scanTree(root, { rulePaths, ...options }),
    warm: (options) => scanTree(root, { rulePaths, cacheDirectory, ...options }),
  };
}

test("after any edits, a scan with the cache gives what a scan without it gives", async () => {
  const step = fc.record({
    file: fc.constantFrom(...Object.keys(VERSIONS)),
    version: fc.nat(5),
    defines: fc.constantFrom([], [], [], ["KEEP=1"], ["KEEP=0"]),
    paths: fc.constantFrom(["."], ["."], ["lib"], ["src/main.c"]),
  });
  const { root, cold, warm } = project();
  const distinct = new Set();
  for (const { file, version, defines, paths } of fc.sample(step, { seed: 1, numRuns: 80 })) {
    setVersion(root, file, version);
    const options = { paths, flags: { includeDirectories: [], defines, undefines: [] } };
    const expected = repeatable(await cold(options));
    expect(repeatable(await warm(options))).toEqual(expected);
    distinct.add(JSON.stringify(expected.findings));
  }
  expect(distinct.size).toBeGreaterThan(7);
});

test("only what depends on an edit is redone", async () => {
  const { root, warm } = project();
  const { stats } = await warm();
  const redone = async () => {
    const { effort } = await warm();
    return { parsed: effort.filesParsed, checked: stats.files - effort.filesFromCache };
  };
  expect(await redone()).toEqual({ parsed: 0, checked: 0 });
  setVersion(root, "lib/inner.c", 1);
  expect(await redone()).toEqual({ parsed: 1, checked: 3 });
  writeTree(root, { "lib/inner.c": `${VERSIONS["lib/inner.c"][1]}/* changes no code */\n` });
  expect(await redone()).toEqual({ parsed: 1, checked: 0 });
  setVersion(root, "rules.yaml", 1);
  expect(await redone()).toEqual({ parsed: 0, checked: stats.files });
});

test.each([
  ["a body", 1, "int f() { return 1; }", "\n int f() { return 1 + 1; }"],
  ["a constant", 2, "static final int N = 1;", "static final int N = 0;"],
  ["a signature", 2, "void f() {}", "void f() throws Exception {}"],
  ["a body that gains a subclass", 2, "void f() {}", "void f() { new Base() {}; }"],
])("an edit to %s in Java has %i of two files parsed again", async (_, parsed, before, after) => {
  const root = temporaryTree({
    "Base.java": `class Base { ${before} }`,
    "User.java": "class User { int g(Base base) { base.f(); return 1 / Base.N; } }",
  });
  const options = { cacheDirectory: path.join(root, "cache") };
  await scanTree(root, options);
  writeTree(root, { "Base.java": `class Base { ${after} }` });
  expect((await scanTree(root, options)).effort.filesParsed).toBe(parsed);
});

test("a new model of a macro changes how files are parsed", async () => {
  const { root, warm } = project();
  setVersion(root, "include/how.inc", 1);
  expect(places(await warm())).toEqual([]);
  writeTree(root, { "rules.yaml": "models: [{ call: DROP, free: arg0 }]" });
  expect(places(await warm())).toEqual(["use-after-free src/main.c:2"]);
});

test.each([
  ["cut short", (bytes) => bytes.subarray(0, bytes.length >> 1)],
  ["emptied", () => ""],
  ["altered in its last byte", (bytes) => Buffer.concat([bytes.subarray(0, -1), Buffer.from("?")])],
  ["swapped for another", (_, other) => other],
])("an entry that was %s is made again", async (_, damage) => {
  const { entries, warm } = project();
  const first = await warm();
  const files = readdirSync(entries).flatMap((name) => (name.endsWith(".new") ? [path.join(entries, name)] : []));
  const contents = files.map((file) => readFileSync(file));
  for (const [index, file] of files.entries()) writeFileSync(file, damage(contents[index], contents.at(index - 1)));
  const second = await warm();
  expect(repeatable(second)).toEqual(repeatable(first));
  expect([second.effort.filesFromCache, (await warm()).effort.filesFromCache]).toEqual([0, first.stats.files]);
});

test("a cache that cannot be written costs only a warning", async () => {
  const root = temporaryTree({ "a.c": USE_AFTER_FREE, cache: "not a directory" });
  const result = await scanTree(root, { cacheDirectory: path.join(root, "cache") });
  expect(places(result)).toEqual(["use-after-free a.c:3"]);
  expect(result.warnings).toEqual([expect.stringContaining("is not updated")]);
});

test("a file that changes during a scan leaves nothing wrong behind", async () => {
  const { root, cold, warm } = project();
  const onProgress = ({ phase }) => phase === "checking" && setVersion(root, "lib/release.c", 1);
  await scanTree(root, { cacheDirectory: path.join(root, "cache") }, { onProgress });
  setVersion(root, "lib/release.c", 0);
  expect(repeatable(await warm())).toEqual(repeatable(await cold()));
});

test("the cache stays out of git status, and hides nothing else", async () => {
  const root = temporaryTree({ "a.c": USE_AFTER_FREE });
  execFileSync("git", ["init", "--quiet"], { cwd: root, stdio: "pipe" });
  await scanTree(root, { cacheDirectory: root });
  expect(execFileSync("git", ["status", "--porcelain"], { cwd: root, encoding: "utf8" })).toBe("?? a.c\n");
});
