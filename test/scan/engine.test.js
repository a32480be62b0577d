import { execFileSync } from "node:child_process";
import { truncateSync } from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { openProject } from "../../src/scan/engine.js";
import { padding, places, requestFor, scanTree, USE_AFTER_FREE } from "./engine-request.js";
import { temporaryTree } from "./temporary-tree.js";

const RELEASE = "void release(char *p) { free(p); }\n";
const caller = (name, callee) => `int ${name}(char *p) { ${callee}(p); return *p; }\n`;

describe("files", () => {
  test("give the same finding however they were saved", async () => {
    const text = "int f(char *p) {\n\tfree(p);\n\t/* größe */ return *p;\n}\n";
    const root = temporaryTree({
      "plain text.c": text,
      "dos.c": `\ufeff${text.replaceAll("\n", "\r\n")}`,
      "mac.c": text.replaceAll("\n", "\r"),
      "latin.c": Buffer.from(text, "latin1"),
      "wide.c": Buffer.from(`\ufeff${text}`, "utf16le"),
    });
    const { findings } = await scanTree(root);
    expect(findings.map(({ line, column }) => [line, column])).toEqual(Array(5).fill([3, 21]));
  });

  test.skipIf(process.platform === "win32")("that cannot be read are named, and the rest is scanned", async () => {
    const root = temporaryTree({ "binary.c": Buffer.alloc(9), "huge.c": "", "good.c": USE_AFTER_FREE });
    truncateSync(path.join(root, "huge.c"), 2 ** 26);
    execFileSync("mkfifo", [path.join(root, "pipe.c")]);
    const result = await scanTree(root);
    expect(places(result)).toEqual(["use-after-free good.c:3"]);
    expect(result.problems.map(({ file, message }) => `${file}: ${message}`)).toEqual([
      "binary.c: file skipped: it holds binary data",
      "huge.c: file skipped: it is larger than 32 MiB",
      "pipe.c: file skipped: it is not a regular file",
    ]);
  });

  test("that are excluded or ignored still serve as headers and callees", async () => {
    const root = temporaryTree({
      ".gitignore": "build",
      "build/config.h": "#define DROP(p) release(p)\n",
      "build/copy.c": "void release(char *p) {}\n",
      "vendor/lib.c": RELEASE + USE_AFTER_FREE,
      "main.c": `#include "config.h"\n${caller("run", "DROP")}`,
    });
    expect(places(await scanTree(root, { excludes: ["vendor"] }))).toEqual(["use-after-free main.c:2"]);
  });

  test("get their flags from a compilation database, with headers outside the root", async () => {
    const top = temporaryTree({
      "sdk/api.h": "#if LEVEL > 1\n#define DROP(p) free(p)\n#else\n#define DROP(p)\n#endif\n",
      "p/a.c": `#include <api.h>\n${caller("a", "DROP")}`,
      "p/b.c": `#include <api.h>\n${caller("b", "DROP")}`,
      "p/compile_commands.json": JSON.stringify(
        ["a.c", "b.c"].map((file, index) => ({ directory: ".", file, command: `cc -I../sdk -DLEVEL=${index + 1}` })),
      ),
    });
    const result = await scanTree(path.join(top, "p"), { compileCommands: path.join(top, "p/compile_commands.json") });
    expect(places(result)).toEqual(["use-after-free b.c:2"]);
  });

  test("can be opened without a scan", () => {
    const project = openProject(requestFor(temporaryTree({ "a.c": RELEASE })));
    expect(project.unit(project.filesProviding("release")[0]).body(0).name).toBe("release");
  });
});

describe("a scan of part of the root", () => {
  const PROJECT = {
    "lib/release.c": RELEASE,
    "lib/drop.h": "#define DROP(p) release(p)\n",
    "lib/wrap.c": "void wrap(char *p) { release(p); }\n",
    "app/direct.c": `static void own(char *p) { release(p); }\n${caller("direct", "own")}${USE_AFTER_FREE}`,
    "app/macro.c": `#include "drop.h"\n${caller("by_macro", "DROP")}`,
    "app/far.c": caller("far", "wrap"),
    ...Object.fromEntries(
      [1, 2, 3, 4].map((link) => {
        const [name, next] = [`link${link}`, link === 1 ? "release" : `link${link - 1}`];
        return [`chain/${name}.c`, `void ${name}(char *p) { ${next}(p); }\n${caller(`use_${name}`, name)}`];
      }),
    ),
    "locks/ab.c":
      "extern pthread_mutex_t a, b;\nvoid ab(void) { pthread_mutex_lock(&a); pthread_mutex_lock(&b);\npthread_mutex_unlock(&b); pthread_mutex_unlock(&a); }\n",
    "locks/ba.c":
      "pthread_mutex_t a, b;\nvoid ba(void) { pthread_mutex_lock(&b); pthread_mutex_lock(&a);\npthread_mutex_unlock(&a); pthread_mutex_unlock(&b); }\n",
    "Source.java": "interface Source { String name(); }",
    "Empty.java": "class Empty implements Source { public String name() { return null; } }",
    "User.java": "class User { int size(Source source) { return source.name().length(); } }",
  };

  test("reports what a whole scan reports for those files", async () => {
    const root = temporaryTree(PROJECT);
    const whole = await scanTree(root);
    expect(new Set(whole.findings.map(({ rule }) => rule))).toEqual(
      new Set(["use-after-free", "lock-order-inversion", "null-dereference"]),
    );
    for (const file of Object.keys(PROJECT)) {
      const part = await scanTree(root, { paths: [file] });
      expect(part.findings).toEqual(whole.findings.filter(({ trace }) => trace.some((step) => step.file === file)));
      expect(part).toMatchObject({ warnings: [], stats: { files: 1 } });
    }
  });

  test("parses only the files that it needs", async () => {
    const { effort } = await scanTree(temporaryTree(PROJECT), { paths: ["app/far.c"] });
    expect(effort.filesParsed).toBe(3);
  });

  test("takes the nearest callers when there are too many, and says so", async () => {
    const far = Array.from({ length: 8 }, (_, index) => [
      `app/${index}.c`,
      caller(`f${index}`, "release") + padding(150),
    ]);
    const root = temporaryTree({
      ...Object.fromEntries(far),
      "lib/release.c": RELEASE,
      "lib/near.c": caller("near", "release") + padding(100),
    });
    const result = await scanTree(root, { paths: ["lib/release.c"] });
    expect(places(result)).toEqual(["use-after-free lib/near.c:1"]);
    expect(result.warnings).toEqual([expect.stringContaining("8 more files")]);
  });

  test("leaves out a caller that calls into too much else, and says so", async () => {
    const root = temporaryTree({
      "release.c": RELEASE,
      "light.c": caller("light", "release"),
      "heavy.c": "static void own(void) { large(); }\nint heavy(char *p) { own(); release(p); return *p; }\n",
      "large.c": `void large(void) {}\n${padding(1100)}`,
    });
    const result = await scanTree(root, { paths: ["release.c"] });
    expect(places(result)).toEqual(["use-after-free light.c:1"]);
    expect(result.warnings).toEqual([expect.stringContaining("1 more file")]);
  });
});
