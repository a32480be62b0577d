import { readFileSync, symlinkSync } from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { atomsOf } from "../../src/logic/formula.js";
import { loadCatalogue, selectRules } from "../../src/rules/catalogue/load.js";
import { catalogueWith, cCall, directoryWith, javaCall, refusalOf, ruleText, ruleWith } from "./rule-files.js";

const builtIn = loadCatalogue([]);
const ids = (rules) => rules.map(({ id }) => id);
const names = (formula) => atomsOf(formula).map(({ name }) => name);
const added = (catalogue) => ids(catalogue.rules.slice(builtIn.rules.length));

describe("a rule", () => {
  test("needs only an id, a message and its two formulas", () => {
    expect(ruleWith({ message: '"{subject} is lost in {function}"' })).toMatchObject({
      id: "mine",
      languages: ["c", "java"],
      severity: "warning",
      enabledByDefault: true,
      summary: "A value is lost in a function",
      explanation: "A value is lost in a function",
      cwe: [],
      subject: "value",
      report: "end",
      direction: "forward",
      examples: [],
    });
  });

  test("takes one value or a list", () => {
    expect(ruleWith({ languages: "java", cwe: "[401, CWE-772]" })).toMatchObject({
      languages: ["java"],
      cwe: [401, 772],
    });
  });

  test.each([
    [{ at: "def" }, "variable"],
    [{ at: "(test | deref) & !macro" }, "variable"],
    [{ at: "entry" }, "function"],
    [{ at: "exit & throw" }, "function"],
    [{ at: "def | entry" }, "value"],
    [{ at: "free" }, "value"],
    [{ at: "use", events: "{ use: { call: f, subject: arg0 } }" }, "value"],
    [{ at: "banned", violation: true, events: "{ banned: { call: f } }" }, "function"],
    [{ at: "start", define: "{ start: def }" }, "variable"],
    [{ at: "def", subject: "global" }, "global"],
  ])("with %j has the subject %s", (keys, subject) => {
    expect(ruleWith(keys).subject).toBe(subject);
  });

  test("has its definitions replaced, each seeing those before it", () => {
    const rule = ruleWith({ define: '{ use: "use | deref", gone: "free | use" }', violation: "EF gone" });
    expect(names(rule.violation).sort()).toEqual(["deref", "free", "use"]);
    expect(rule.source).toEqual({
      at: "alloc",
      violation: "EF gone",
      define: { use: "use | deref", gone: "free | use" },
    });
  });

  test("knows on which line each example starts", () => {
    const text = `${ruleText({ languages: "[c]" })}    examples:\n      - bad: |\n\n          int a;\n        good: int b;\n`;
    expect(catalogueWith(text).rules.at(-1).examples).toEqual([
      { verdict: "bad", language: "c", code: "int a;\n", line: 10 },
      { verdict: "good", language: "c", code: "int b;", line: 11 },
    ]);
  });
});

describe("an event", () => {
  const statement = ["java.sql.PreparedStatement", "java.sql.Statement"];

  test.each([
    ["call: txn_begin", cCall("txn_begin"), true],
    ["call: txn_begin", cCall("txn_begin2"), false],
    ["call: [a, b]", cCall("b"), true],
    ['call: "feed_*"', cCall("feed_bytes"), true],
    ['call: "feed_?"', cCall("feed_16"), false],
    ["call: begin", javaCall("Db", "begin"), true],
    ["call: Statement.close", javaCall(statement, "close"), true],
    ["call: java.sql.Statement.close", javaCall(statement, "close"), true],
    ["call: Statement.close", javaCall("my.BankStatement", "close"), false],
    ["call: my.Statement.close", javaCall(statement, "close"), false],
    ["call: Statement.close", cCall("close"), false],
    ["call: acme.Batch.add", javaCall("Batch", "add"), true],
    ['call: "*Dao.save*"', javaCall("shop.OrderDao", "saveAll"), true],
    ["call: Batch.new", javaCall(["shop.BigBatch", "shop.Batch"], "new"), true],
    ["type: [A, B], call: [f, g]", javaCall("p.B", "f"), true],
    ["call: A.f, arguments: 1", javaCall("A", "f", ["int", "int"]), false],
  ])("{ %s } on %j matches: %s", (pattern, call, matches) => {
    expect(ruleWith({ events: `{ e: { ${pattern} } }` }).events[0].matches(call)).toBe(matches);
  });

  test("may list calls that take the subject in different places", () => {
    const { events } = ruleWith({ events: '{ e: [{ call: f, subject: return }, { call: g, subject: "*arg1" }] }' });
    expect(events).toMatchObject([
      { name: "e", subject: { at: "return" } },
      { name: "e", subject: { at: 1, element: 0 } },
    ]);
  });
});

describe("files", () => {
  const text = ruleText({ message: "größer" });
  const utf16 = Buffer.from(`\ufeff${text}`, "utf16le");

  test.each([
    ["a byte-order mark", `\ufeff${text}`],
    ["CRLF", text.replaceAll("\n", "\r\n")],
    ["CR", text.replaceAll("\n", "\r")],
    ["UTF-16LE", utf16],
    ["UTF-16BE", Buffer.from(utf16).swap16()],
    ["Latin-1", Buffer.from(text, "latin1")],
    ["document markers", `---\n${text}...\n`],
  ])("load alike with %s", (_, content) => {
    expect(catalogueWith(content).rules.at(-1).message).toBe("größer");
  });

  test("are found below a directory, but for hidden ones and the config, and despite a loop of links", () => {
    const directory = directoryWith({
      "b.yml": ruleText({ id: "b" }),
      "a/deep.yaml": ruleText({ id: "a" }),
      ".github/ci.yml": "on: push",
      "varan.yaml": "exclude: [x]",
      "README.md": "# Ours",
    });
    symlinkSync(directory, path.join(directory, "a", "loop"), "junction");
    expect(added(loadCatalogue([directory]))).toEqual(["a", "b"]);
  });

  test("may be named twice, the built-in ones too", () => {
    const directory = directoryWith({ "mine.yaml": ruleText() });
    expect(added(loadCatalogue([directory, path.join(directory, "mine.yaml"), "rules"]))).toEqual(["mine"]);
  });

  test("that are missing or hold no rules are refused", () => {
    expect(() => loadCatalogue(["nowhere.yaml"])).toThrow(/cannot read nowhere.yaml: no such file/);
    expect(refusalOf({ "notes.txt": "" })).toMatch(/holds no .yaml file of rules or models$/);
    expect(refusalOf({ "mine.yaml": Buffer.from([0, 1, 2, 0, 0, 0, 0, 0]) })).toMatch(/it is not a text file/);
  });

  test("decide the digest by their text alone", () => {
    expect(catalogueWith(ruleText()).digest).toBe(catalogueWith(ruleText()).digest);
    expect(catalogueWith(ruleText()).digest).not.toBe(catalogueWith(ruleText({ at: "open" })).digest);
  });
});

describe("ids", () => {
  const edited = readFileSync("rules/double-free.yaml", "utf8").replace(/violation: .*/, "violation: EF halt");

  test("a built-in rule is replaced only on request", () => {
    expect(refusalOf(edited)).toBe(
      "mine.yaml:2:9: 'double-free' is a built-in rule; choose another id, or add 'override: true' to replace it",
    );
    const { rules } = catalogueWith(edited.replace("    at:", "    override: true\n    at:"));
    expect(ids(rules)).toEqual(ids(builtIn.rules));
    expect(names(rules.find(({ id }) => id === "double-free").violation)).toEqual(["halt"]);
  });

  test("an override needs something to replace", () => {
    expect(refusalOf(ruleText({ id: "double-fre", override: true }))).toBe(
      "mine.yaml:2:9: there is no built-in rule 'double-fre' to override; did you mean 'double-free'?",
    );
  });

  test("a duplicate names both places", () => {
    expect(refusalOf({ "a.yaml": ruleText(), "b.yaml": `\n${ruleText()}` })).toBe(
      "b.yaml:3:9: rule 'mine' is already defined, at a.yaml:2:9",
    );
  });
});

describe("selection", () => {
  test("leaves out the rules that are off by default, unless they are asked for", () => {
    const byDefault = ids(selectRules(builtIn, undefined, []));
    expect(ids(selectRules(builtIn, ["all"], byDefault))).toEqual([
      "blocking-under-lock",
      "unchecked-null-result",
      "unreachable-code",
      "unused-global-store",
    ]);
    expect(ids(selectRules(builtIn, ["unreachable-code", "double-free"], ["double-free"]))).toEqual([
      "unreachable-code",
    ]);
  });

  test("names the nearest id", () => {
    expect(() => selectRules(builtIn, ["memory_leak"], [])).toThrow("did you mean 'memory-leak'?");
    expect(() => selectRules(builtIn, undefined, ["xyz"])).toThrow("unknown rule 'xyz'; 'varan rules' lists the rules");
  });
});
