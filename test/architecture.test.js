import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { loadCatalogue } from "../src/rules/catalogue/load.ts";

const read = (file) => fs.readFileSync(file, "utf8");
const sources = ["src", "frontends"].flatMap((top) =>
  fs
    .readdirSync(top, { recursive: true })
    .filter((file) => file.endsWith(".ts"))
    .map((file) => path.posix.join(top, ...file.split(path.sep))),
);
const placeOf = (file) => (file.startsWith("frontends/") ? "frontends" : file.split("/").slice(0, 2).join("/"));
const importsOf = (file) => [...read(file).matchAll(/(?:from |import\(|require\()"([^"]+)"/g)].map((match) => match[1]);
const allowed = new Map(
  [...read("docs/architecture.md").matchAll(/^\| `((?:src\/|frontends)[^`]*)` \|.*\|(.*)\|$/gm)].map(
    ([, place, list]) => [place, [...list.matchAll(/`([^`]+)`/g)].map((match) => match[1]).sort()],
  ),
);

test("each place imports just what the map says", () => {
  const found = new Map(sources.map((file) => [placeOf(file), new Set()]));
  for (const file of sources) {
    for (const target of importsOf(file).filter((name) => name.startsWith("."))) {
      const place = placeOf(path.posix.join(path.posix.dirname(file), target));
      if (place !== placeOf(file)) found.get(placeOf(file)).add(place);
    }
  }
  expect(Object.fromEntries([...found].map(([place, places]) => [place, [...places].sort()]))).toEqual(
    Object.fromEntries(allowed),
  );
});

test("only front ends use tree-sitter", () => {
  const users = sources.filter((file) => importsOf(file).some((name) => name.startsWith("tree-sitter")));
  expect(new Set(users.map(placeOf))).toEqual(new Set(["frontends"]));
});

test("the core does no input or output", () => {
  const core = ["src/ir", "src/logic", "src/checker", "src/program", "src/model"];
  const outside = (file) => importsOf(file).some((name) => !name.startsWith("."));
  expect(sources.filter((file) => core.includes(placeOf(file)) && outside(file))).toEqual([]);
});

test("no rule id is a string in the source", () => {
  const ids = loadCatalogue([]).rules.map(({ id }) => `"${id}"`);
  expect(sources.filter((file) => ids.some((id) => read(file).includes(id)))).toEqual([]);
});

// V8 allocates such a function among the old objects. All that it holds then outlives every quick collection.
test("no function literal is assigned straight to a property", () => {
  const assigned = /\.\w+ = (?:async )?(?:function\b|(?:\([^()]*\)|\w+)(?:: [^=;\n]+)? =>)/;
  const scanning = sources.filter((file) => !file.startsWith("src/report"));
  expect(scanning.filter((file) => assigned.test(read(file)))).toEqual([]);
});
