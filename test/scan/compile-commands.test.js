import path from "node:path";
import { expect, test } from "vitest";
import { UserError } from "../../src/project/user-error.js";
import { readCompileCommands } from "../../src/scan/discovery/compile-commands.js";
import { splitCommand } from "../../src/scan/discovery/compiler-arguments.js";
import { FlagTable } from "../../src/scan/project/flag-table.js";
import { temporaryTree } from "./temporary-tree.js";

const flags = (given) => ({ includeDirectories: [], defines: [], undefines: [], ...given });

function read(database, files = {}) {
  const text = typeof database === "string" ? database : JSON.stringify(database);
  const root = temporaryTree({ "build/compile_commands.json": text, ...files });
  return readCompileCommands(path.join(root, "build"), root);
}

test("a command is split as by a shell", () => {
  expect(splitCommand(String.raw`cc -DA=\"x\" "-DB=\"y z\"" '-I a' b\ c -IC:\src\lib`)).toEqual([
    "cc",
    '-DA="x"',
    '-DB="y z"',
    "-I a",
    "b c",
    String.raw`-IC:\src\lib`,
  ]);
});

test("'command' and 'arguments' give the same flags, in the compiler's order", () => {
  const command = "cc -isystem ../../sdk -I.. -iquote q -DA=1 -D B -UA -UC -DC(x)=x @more -c a.c";
  const table = read(
    [
      { directory: ".", file: "../a.c", command },
      { directory: "../build", file: "../b.c", arguments: command.split(" ") },
      { directory: ".", file: "../a.c", command: "cc -DSECOND" },
    ],
    { "build/more": "-DFROM_FILE" },
  );
  const expected = {
    includeDirectories: ["build/q", ".", "../sdk"],
    defines: ["B", "C(x)=x", "FROM_FILE"],
    undefines: ["A"],
  };
  expect([...table]).toEqual([
    ["a.c", expected],
    ["b.c", expected],
  ]);
});

test("options start with a slash only for Microsoft's compiler", () => {
  const table = read(["cl.exe", "gcc"].map((name) => ({ directory: "..", file: `${name}.c`, command: `${name} /DX` })));
  expect([...table.values()].map(({ defines }) => defines)).toEqual([["X"], []]);
});

test.each([
  ['[\n{"file" 1}]', /compile_commands\.json:2: not valid JSON/],
  ["{}", /expected a list/],
  ["[null]", /entry 1 needs a string 'file'/],
  ['[{"file": "a.c", "arguments": "cc"}]', /entry 1 needs a string 'command' or a list/],
])("refuses %j", (text, message) => {
  expect(() => read(text)).toThrow(UserError);
  expect(() => read(text)).toThrow(message);
});

test("the user's flags overrule the database's, and unlisted files borrow a neighbour's", () => {
  const table = new FlagTable(
    flags({ defines: ["A=2"], undefines: ["B"] }),
    new Map([
      ["x/a.c", flags({ defines: ["A=1", "B", "X"] })],
      ["y/a.c", flags({ defines: ["YA"], undefines: ["A"] })],
      ["y/b.c", flags({ defines: ["YB"] })],
    ]),
  );
  expect(table.flagsFor("x/a.c")).toEqual(flags({ defines: ["X", "A=2"], undefines: ["B"] }));
  expect(table.flagsFor("y/sub/new.c")).toEqual(flags({ defines: ["YA", "A=2"], undefines: ["B"] }));
  expect(table.flagsFor("y/b.h").defines).toEqual(["YB", "A=2"]);
});
