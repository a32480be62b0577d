import { execFileSync } from "node:child_process";
import { rmSync, symlinkSync } from "node:fs";
import path from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { UserError } from "../../src/project/user-error.js";
import { discover } from "../../src/scan/discovery/discover.js";
import { temporaryTree, writeTree } from "./temporary-tree.js";

const empty = (...files) => Object.fromEntries(files.map((file) => [file, ""]));
const find = (root, paths = ["."], excludes = []) =>
  discover({ root, paths: paths.map((file) => path.resolve(root, file)), excludes });

describe("the scope", () => {
  test("holds the C and Java files at or below the paths", () => {
    const root = temporaryTree(empty("a b/x.c", "a b/x.h", "a b/x.txt", "a b2/y.c", "Z.java", ".git/hook.c"));
    expect(find(root).scope).toEqual(["Z.java", "a b/x.c", "a b/x.h", "a b2/y.c"]);
    expect(find(root, ["a b", "a b/x.c"])).toMatchObject({ scope: ["a b/x.c", "a b/x.h"], outside: ["a b2/y.c"] });
  });

  test("leaves out excluded files, even named ones, and keeps them as sources", () => {
    const root = temporaryTree(empty("main.c", "vendor/lib.c", "deep/parser.gen.c"));
    expect(find(root, ["main.c", "vendor/lib.c", "deep"], ["vendor/", "*.gen.c"])).toMatchObject({
      scope: ["main.c"],
      outside: [],
      excludedFiles: 2,
      sources: ["deep/parser.gen.c", "main.c", "vendor/lib.c"],
    });
  });

  test("refuses a missing path, and one outside the root", () => {
    const root = temporaryTree(empty("in/a.c", "b.c"));
    expect(() => find(root, ["gone.c"])).toThrow(UserError);
    expect(() => find(root, ["gone.c"])).toThrow(/gone\.c': no such file or directory/);
    expect(() => find(path.join(root, "in"), ["../b.c"])).toThrow(/outside the root/);
  });
});

describe(".gitignore", () => {
  test("hides what git hides", () => {
    const files = ["a.c", "b.c", "x/a.c", "x/b.c", "x/y/a.c", "x/y/z/b.c", "y/a.c", "y/X/a.c"];
    const pattern = fc
      .tuple(fc.constantFrom("", "", "!"), fc.constantFrom("a.c", "/a.c", "*.c", "x", "y/", "/y", "x/y", "**/z", "y/*"))
      .map((parts) => parts.join(""));
    const patterns = fc.array(pattern, { maxLength: 3 }).map((lines) => lines.join("\r\n"));
    const root = temporaryTree(empty(...files));
    const git = (...words) => execFileSync("git", words, { cwd: root, encoding: "utf8", stdio: "pipe" });
    git("init");
    fc.assert(
      fc.property(patterns, patterns, patterns, patterns, (local, top, middle, deep) => {
        writeTree(root, {
          ".git/info/exclude": local,
          ".gitignore": top,
          "x/.gitignore": middle,
          "x/y/.gitignore": deep,
        });
        expect(find(root).scope).toEqual(git("ls-files", "--others", "--exclude-standard").match(/.*\.c$/gm) ?? []);
      }),
      { seed: 1, numRuns: 60, examples: [["", "y/", "!y/", ""]] },
    );
  });

  test("applies from above the root, and not to what is named", () => {
    const top = temporaryTree({
      ...empty(".git/HEAD", "p/a.c", "p/build/b.c", "p/build/config.h", "p/node_modules/n.c"),
      ".gitignore": "build\nnode_modules",
    });
    const root = path.join(top, "p");
    expect(find(root)).toMatchObject({ scope: ["a.c"], files: ["a.c", "build/b.c", "build/config.h"] });
    expect(find(root, ["build"]).scope).toEqual(["build/b.c", "build/config.h"]);
    expect(find(root, ["node_modules/n.c"]).scope).toEqual(["node_modules/n.c"]);
    expect(find(path.join(root, "build")).scope).toEqual(["b.c", "config.h"]);
  });

  test("that hides everything counts only in a repository", () => {
    const root = temporaryTree({ ...empty("fs/a.c", ".git/HEAD"), ".gitignore": "/*" });
    expect(find(root)).toMatchObject({ scope: [], warnings: [expect.stringContaining("hides every source file")] });
    rmSync(path.join(root, ".git"), { recursive: true });
    expect(find(root).scope).toEqual(["fs/a.c"]);
  });
});

describe("symbolic links", () => {
  test("that loop or dangle are noted", () => {
    const root = temporaryTree(empty("d/a.c"));
    for (const [link, target] of Object.entries({
      "d/up": "..",
      "d/self.c": "self.c",
      "d/gone.c": "no.c",
      top: "..",
    })) {
      symlinkSync(target, path.join(root, link));
    }
    const { scope, problems } = find(root);
    expect(scope).toEqual(["d/a.c"]);
    expect(problems.map(({ file }) => file)).toEqual(["d/gone.c", "d/self.c", "d/up", "top"]);
    expect(find(root, ["d/a.c"]).problems).toEqual([]);
  });

  test("bring their targets into the scope once", () => {
    const root = temporaryTree(empty("app/main.c", "common/util.c", "other/one.c", "other/two.c"));
    const elsewhere = temporaryTree(empty("far.c"));
    symlinkSync("../common", path.join(root, "app/common"));
    symlinkSync("../other/one.c", path.join(root, "app/alias.c"));
    symlinkSync(elsewhere, path.join(root, "app/first"));
    symlinkSync(elsewhere, path.join(root, "app/second"));
    expect(find(root, ["app"]).scope).toEqual(["app/first/far.c", "app/main.c", "common/util.c", "other/one.c"]);
    expect(find(root, ["app/alias.c"]).scope).toEqual(["other/one.c"]);
    expect(find(root, ["app/second/far.c"]).scope).toEqual(["app/first/far.c"]);
  });
});
