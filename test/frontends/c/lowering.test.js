import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { printFunction } from "../print-ir.js";
import { lower, lowered } from "./lower.js";

const fixtures = new URL("fixtures/", import.meta.url);

// In a fixture, a comment after each function states its instructions and edges.
describe.each(readdirSync(fixtures))("%s", (name) => {
  const text = readFileSync(new URL(name, fixtures), "utf8").replaceAll("\r", "");
  const expected = [...text.matchAll(/^\/\* lowers to\n([\s\S]*?)\n\*\//gm)].map(([, ir]) => ir.replace(/^ +/gm, ""));
  const { functions, problems } = lower(text);

  test("every function is lowered", () => {
    expect(problems).toEqual([]);
    expect(functions).toHaveLength(expected.length);
  });

  test.each(functions.map((fn, index) => [fn.name, fn, expected[index]]))("%s", (_name, fn, ir) => {
    expect(printFunction(fn)).toBe(ir);
  });
});

const variablesOf = (source) =>
  Object.fromEntries(lower(source).functions[0].variables.map((each) => [each.name, each]));

describe("variables", () => {
  test("have types, through typedefs too", () => {
    const variables = variablesOf(`typedef unsigned long size; typedef struct s *handle; enum e { A };
      void f(char text[], void call(void)) { size n; handle h; enum e k; bool b; float x; int a[2]; struct s s; union u u; Missing m; }`);
    expect(Object.values(variables).map(({ type }) => type)).toEqual(
      "pointer pointer unsigned pointer integer boolean float array struct unknown unknown".split(" "),
    );
  });

  test("a struct has fields only if all of them are known scalars, and few", () => {
    const many = Array.from({ length: 33 }, (_, index) => `int f${index};`).join("");
    const variables = variablesOf(`struct in { int w : 3, : 2; char *h; };
      void f(void) {
        struct { struct in size; struct { int flat; }; } plain;
        struct { int a[2]; } array; struct { union { int a; } u; } with_union; struct { Missing m; } unknown;
        struct { FIELDS int a; int b; MORE(x); } macro; struct { ${many} } large; struct in set = { 0 };
      }`);
    expect(variables.plain.fields).toEqual([[".size", ".w"], [".size", ".h"], [".flat"]]);
    expect(Object.keys(variables).filter((name) => variables[name].fields)).toEqual(["plain"]);
  });

  test("those that change out of sight are volatile", () => {
    const variables = variablesOf(`void f(int idle __attribute__((unused))) {
      volatile int flag; volatile int *to_flag; int *volatile pointer; union { int i; float f; } pun; int plain;
      pun.i = 1;
    }`);
    expect(Object.keys(variables).filter((name) => variables[name].volatile)).toEqual([
      "idle",
      "flag",
      "pointer",
      "pun",
    ]);
    expect(variablesOf("void f(jmp_buf to) { int state = 0; setjmp(to); }").state.volatile).toBe(true);
  });

  test("globals are told apart by their keys", () => {
    const variables = variablesOf({
      "src/a.c":
        '#include "a.h"\nstatic int own; int shared; int f(void) { static int kept; return own + shared + kept + each; }',
      "src/a.h": "static int each;",
    });
    expect(Object.values(variables).map(({ key }) => key)).toEqual([
      "src/a.c:own",
      "shared",
      "src/a.c:f.kept",
      "src/a.h:each",
    ]);
  });

  test("those of a macro's body are hidden", () => {
    const variables = variablesOf("#define COPY(to) int spare = 1, to = spare\nvoid f(void) { COPY(mine); }");
    expect([variables.spare.hidden, variables.mine.hidden]).toEqual([true, undefined]);
  });
});

describe("functions", () => {
  test("have their linkage, extent and signature", () => {
    const { functions } = lower(
      "static int f(int, ...);\nint\nf(int a, ...)\n{\n}\nchar *(*g(void))(int) { }\nmain() { }",
    );
    expect(functions).toMatchObject([
      {
        key: "f",
        local: true,
        variadic: true,
        parameterCount: 1,
        returns: "integer",
        lines: [2, 5],
        span: [3, 1, 3, 2],
      },
      { key: "g", parameterCount: 0, returns: "pointer" },
      { key: "main", returns: "integer" },
    ]);
    expect(lower({ "a.h": "static inline void f(void) { }" }).functions[0].local).toBeUndefined();
  });

  test("that an unknown macro heads get distinct keys", () => {
    expect(lower("TEST(a) { }\nTEST(b) { }").functions.map(({ key }) => key)).toEqual(["TEST", "TEST#2"]);
  });

  test("collect annotations from prototypes and definition, as they are written", () => {
    const { functions } = lower({
      "a.c": '#include "a.h"\nRESULT take(struct lock __user *l) __acquires(l) UNKNOWN { }',
      "a.h": `#define __acquires(x)\n#define __user\n#define RESULT int\n#define HOLDS(x) __attribute__((lock_function(x)))
        int other(void) __acquires(z);\nint take(struct lock *l) HOLDS(l);`,
    });
    expect(functions[0].annotations.toSorted()).toEqual(["HOLDS", "UNKNOWN", "__acquires", "lock_function"]);
  });

  test("`nonnull` names the arguments that must not be null", () => {
    const { functions } = lower(`void some(int *, int *) __attribute__((nonnull(2)));
      __attribute__((__nonnull__)) void all(int *a, int n, char *b);
      void f(int *p) { some(p, p); all(p, 1, p); }`);
    expect(functions[0].instructions.slice(0, 2).map(({ nonNull }) => nonNull)).toEqual([[1], [0, 2]]);
  });

  test.each([
    "_Noreturn void die(void);",
    "void die(void) __attribute__((noreturn));",
    "[[noreturn]] void die();",
    "void die(void) G_GNUC_NORETURN;",
  ])("%s never returns", (prototype) => expect(lowered(`${prototype}\nvoid f(void) { die(); }`)).toBe("die(); halt"));
});

test("a field has the owner that declares it", () => {
  const { functions } = lower(`typedef struct { int lock; } queue; struct port { queue in; Missing *other; };
    void f(struct port *p) { use(&p->in.lock, &p->in, &p->other->lock, &p->other->a->b); }`);
  const owners = functions[0].instructions[0].arguments.map(({ place }) => place.owner);
  expect(owners).toEqual(["queue", "port", "Missing", undefined]);
});

test("a global's initialiser lists the names in it, by path", () => {
  const { globals } =
    lower(`struct ops { int id; int (*open)(void), (*close)(void); }; enum { ONE = 1 }; extern int elsewhere;
    static int count; static const struct { struct ops ops; int *counter; } driver = { { ONE, my_open, .close = (handler) my_close }, &count };
    struct ops table[] = { [2] = { .open = my_open }, { sizeof(count), NULL, my_close } };`);
  expect(globals).toMatchObject([
    { key: "main.c:count", local: true },
    {
      key: "main.c:driver",
      constant: true,
      initial: [
        { path: ".ops.open", name: "my_open" },
        { path: ".ops.close", name: "my_close" },
        { path: ".counter", name: "count" },
      ],
    },
    {
      key: "table",
      initial: [
        { path: "[2].open", name: "my_open" },
        { path: "[3].close", name: "my_close" },
      ],
    },
  ]);
});

describe("spans", () => {
  function located(source) {
    const lines = source.split("\n");
    const textAt = ([line, column, , endColumn]) => lines[line - 1].slice(column - 1, endColumn - 1);
    const { instructions } = lower(source).functions[0];
    return {
      textAt,
      instructions,
      shown: instructions.map(({ span, macro }) => [textAt(span), macro].filter(Boolean).join(" @")),
    };
  }

  test("are tight, and count UTF-16 units", () => {
    const { shown } = located("int f(int *p) {\n\t/* é😀 */ int n = g(p) + 1; if (!p || n < 2) n = *p; return n;\n}");
    expect(shown).toEqual(["g(p)", "n = g(p) + 1", "p", "n < 2", "n = *p", "return n;"]);
  });

  test("of a macro's body are its use, while its arguments keep their own", () => {
    const { shown, instructions, textAt } = located(`#define DROP(p) do { RELEASE(p); p = 0; } while (0)
      #define RELEASE(p) free(p)
      void f(struct s *s) { g(); DROP(s->text); }`);
    expect(shown).toEqual(["g()", "DROP(s->text) @DROP", "DROP(s->text) @DROP", "}"]);
    expect(textAt(instructions[1].arguments[0].place.span)).toBe("s->text");
  });

  test("a branch is a macro's if its test is", () => {
    const { shown } = located(`#define NEED(c) if (!(c)) abort()
      #define unlikely(c) __builtin_expect(!!(c), 0)
      #define MISSING(p) (!(p))
      void f(int *p) { NEED(p != NULL); if (unlikely(p == NULL)) ; if (MISSING(p)) ; }`);
    expect(shown).toEqual(["NEED(p != NULL) @NEED", "NEED(p != NULL) @NEED", "p == NULL", "MISSING(p) @MISSING", "}"]);
  });
});

test("sys/queue.h is understood", () => {
  const source = `#include <sys/queue.h>
    struct job { TAILQ_ENTRY(job) link; }; TAILQ_HEAD(jobs, job);
    void f(struct jobs *all, struct job *j) { TAILQ_FOREACH(j, all, link) free(j); }`;
  expect(lowered(source)).toBe("j = all->tqh_first; 1: loop j else 4; free(j); j = j->link.tqe_next then 1; 4: return");
});
