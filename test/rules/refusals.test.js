import { expect, test } from "vitest";
import { refusalOf, ruleText } from "./rule-files.js";

const model = (keys) => `models:\n  - { ${keys} }\n`;

test.each([
  ["an empty file", "# nothing\n", "1:1: the file has neither 'rules' nor 'models'"],
  ["a bare list", "- id: mine\n", "1:1: the file must be a mapping of keys to values, not a list"],
  ["a misspelt section", "rule:\n  - id: mine\n", "1:1: unknown key 'rule'; did you mean 'rules'?"],
  ["a tab", "rules:\n\t- id: mine\n", "2:1: invalid YAML: Tabs are not allowed as indentation"],
  [
    "two documents",
    `${ruleText()}---\n${ruleText()}`,
    "6:1: a second YAML document starts here, and a file may hold only one",
  ],
  [
    "a non-breaking space",
    ruleText().replace("at: ", "at:\u00a0"),
    "4:5: invalid YAML: Implicit keys need to be on a single line (this line holds a non-breaking space)",
  ],
  ["a repeated key", `${ruleText()}    at: open\n`, "6:5: this key is given twice"],
  [
    "a misspelt key",
    ruleText({ violation: undefined, violaton: "EF lost" }),
    "5:5: unknown key 'violaton'; did you mean 'violation'?",
  ],
  ["a missing key", ruleText({ at: undefined }), "2:5: 'at' is missing"],
  ["an empty value", ruleText({ at: "" }), "4:9: 'at' must be text, not empty"],
  [
    "a misspelt choice",
    ruleText({ severity: "warn" }),
    "6:15: 'severity' must be error, warning or note, not 'warn'; did you mean 'warning'?",
  ],
  [
    "an unknown language",
    ruleText({ languages: "[c, rust]" }),
    "6:20: an entry of 'languages' must be c or java, not 'rust'",
  ],
  ["an id with a space", ruleText({ id: "my rule" }), "2:9: 'id' may hold only letters, digits, '-', '_' and '.'"],
  ["a reserved id", ruleText({ id: "all" }), "2:9: 'all' stands for a set of rules; choose another id"],
  [
    "an unquoted message",
    ruleText({ message: "{subject} is lost" }),
    "3:24: invalid YAML: Unexpected scalar at node end; put the text in quotes if it is meant as one value",
  ],
  [
    "a misspelt placeholder",
    ruleText({ message: '"lost {subjcet}"' }),
    "3:20: unknown placeholder '{subjcet}'; did you mean 'subject'?",
  ],
  [
    "an unquoted negation",
    ruleText({ violation: "!EF lost" }),
    "5:16: YAML reads a value that starts with '!' as a tag; put the text in quotes if it is meant as one value",
  ],
  [
    "a negation that YAML would drop",
    ruleText({ violation: "! EF lost" }),
    "5:16: YAML drops this '!'; put the text in quotes if it is meant as one value",
  ],
  [
    "a negation that YAML would take for a tag",
    ruleText({ violation: "!(EF lost)" }),
    "5:16: YAML reads a value that starts with '!' as a tag; put the text in quotes if it is meant as one value",
  ],
  [
    "a misspelt proposition",
    ruleText({ violation: "E[!free U lsot]" }),
    "5:26: unknown proposition 'lsot'; did you mean 'lost'?",
  ],
  [
    "one in quotes",
    ruleText({ violation: '"E[!free U lsot]"' }),
    "5:27: unknown proposition 'lsot'; did you mean 'lost'?",
  ],
  [
    "one on a later line",
    ruleText({ violation: ">\n      E[!free\n        U lsot]" }),
    "7:11: unknown proposition 'lsot'; did you mean 'lost'?",
  ],
  [
    "a misspelt event",
    ruleText({ at: "begn", events: "{ begin: { call: f } }" }),
    "4:9: unknown proposition 'begn'; did you mean 'begin'?",
  ],
  ["an unfinished formula", ruleText({ violation: "E[!free U lost" }), "5:30: expected ']', but the formula ends"],
  [
    "a temporal 'at'",
    ruleText({ at: "EF free" }),
    "4:9: 'at' describes one state; temporal operators belong in 'violation'",
  ],
  ["a definition out of order", ruleText({ define: "{ a: b, b: free }" }), "6:18: 'b' is used before it is defined"],
  [
    "a definition named as an event",
    ruleText({ events: "{ e: { call: f } }", define: "{ e: free }" }),
    "7:15: 'e' is already one of the rule's events",
  ],
  [
    "an event named as an operator",
    ruleText({ events: "{ EF: { call: f } }" }),
    "6:15: a formula could not name 'EF'; use a word of letters, digits and '_' that is no operator",
  ],
  [
    "an event without a mapping",
    ruleText({ events: "{ e: f }" }),
    "6:18: 'e' must be a mapping of keys to values or a list, not 'f'",
  ],
  [
    "a misspelt key of an event",
    ruleText({ events: "{ e: { cal: f } }" }),
    "6:20: unknown key 'cal'; did you mean 'call'?",
  ],
  [
    "a misspelt subject",
    ruleText({ events: "{ e: { call: f, subject: arg_1 } }" }),
    "6:38: unknown operand 'arg_1'; did you mean 'arg1'?",
  ],
  [
    "a call with brackets",
    ruleText({ events: '{ e: { call: "f()" } }' }),
    "6:26: 'f()' names no call; write a name, a glob with * or ?, Type.method, or a [list] of them",
  ],
  [
    "an unquoted glob",
    ruleText({ events: "{ e: { call: *_free } }" }),
    "6:26: YAML reads '*_free' as an alias; put the text in quotes if it is meant as one value",
  ],
  [
    "a method in a C rule",
    ruleText({ languages: "c", events: "{ e: { call: A.f } }" }),
    "7:18: event 'e' describes a Java method, but 'languages' does not include java",
  ],
  [
    "a value followed backward",
    ruleText({ direction: "backward" }),
    "6:16: 'backward' needs the subject variable or function, and this rule's is value",
  ],
  [
    "an example of no language",
    ruleText({ examples: "[{ bad: x }]" }),
    "6:16: 'language' is missing, and the rule has two",
  ],
  [
    "an example of another language",
    ruleText({ languages: "c", examples: "[{ language: java, bad: x }]" }),
    "7:28: the rule's 'languages' lack java",
  ],
  ["a misspelt effect", model("call: f, fre: arg0"), "2:16: unknown key 'fre'; did you mean 'free'?"],
  ["a misspelt result", model("call: f, returns: non-null"), "2:25: unknown value 'non-null'; did you mean 'nonnull'?"],
  [
    "a misspelt requirement",
    model("call: f, requires: { ag0: nonnull }"),
    "2:28: unknown operand 'ag0'; did you mean 'arg0'?",
  ],
  [
    "a mask that is no number",
    model("call: f, requires: { arg0 & NOFAIL: 0 }"),
    "2:28: the mask 'NOFAIL' must be a number from 1 to 0x7fffffff",
  ],
  [
    "a receiver in C",
    model("call: f, close: receiver"),
    "2:23: a C function has no receiver; name a Java method as Type.method",
  ],
  [
    "an argument type in C",
    model("call: f, arguments: [int]"),
    "2:27: the types of C arguments are not known; write a count, or _ and null",
  ],
  ["a type given twice", model("type: A, call: A.f"), "2:22: with 'type', write the method alone: 'f'"],
  [
    "a result beside outcomes",
    model("call: f, returns: 0, outcomes: [{ returns: 1 }]"),
    "2:16: beside 'outcomes', give 'returns' in each outcome",
  ],
  [
    "an effect of a call that never returns",
    model("call: f, returns: never, free: arg0"),
    "2:32: 'free' has no meaning for a call that never returns",
  ],
  [
    "two models of one call",
    `${model("call: f")}  - { call: [g, f] }\n`,
    "3:13: 'f' already has a model, at mine.yaml:2:13",
  ],
])("%s is refused with its place and cause", (_, text, message) => {
  expect(refusalOf(text)).toBe(`mine.yaml:${message}`);
});
