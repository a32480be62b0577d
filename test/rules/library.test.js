import { describe, expect, test } from "vitest";
import { loadCatalogue } from "../../src/rules/catalogue/load.js";
import { catalogueWith, cCall, javaCall } from "./rule-files.js";

const { library } = loadCatalogue([]);
const libraryWith = (...models) =>
  catalogueWith(`models:\n${models.map((keys) => `  - { ${keys} }\n`).join("")}`).library;
const effectsOf = (call) => library.modelOf(call)?.outcomes[0].effects.map(({ effect }) => effect);

describe("a model", () => {
  const compiled = (keys) => libraryWith(`call: A.f, ${keys}`).modelOf(javaCall("A", "f"));

  test("repeats what its outcomes share in each, releases first", () => {
    const deref = { effect: "deref", operand: { at: 1, rest: true } };
    const element = { at: 0, element: 1 };
    expect(
      compiled('deref: arg1..., outcomes: [{ returns: true, alloc: "arg0[1]", free: "arg0[1]" }, { returns: null }]'),
    ).toEqual({
      outcomes: [
        {
          returns: 1,
          requires: [],
          effects: [deref, { effect: "free", operand: element }, { effect: "alloc", operand: element }],
        },
        { returns: "null", requires: [], effects: [deref] },
      ],
    });
  });

  test("has an outcome for each result in a list", () => {
    const { outcomes } = compiled("returns: [receiver, -1, negative], requires: { arg0: nonnull }, wraps: arg0");
    expect(outcomes.map(({ returns }) => returns)).toEqual([{ at: "receiver" }, -1, "negative"]);
    expect(outcomes[2]).toMatchObject({ requires: [{ operand: { at: 0 }, is: "nonnull" }], wraps: { at: 0 } });
  });

  test("may require some bits of an operand", () => {
    expect(compiled("returns: null, requires: { arg1 & 0x10: 0 }").outcomes[0].requires).toEqual([
      { operand: { at: 1 }, is: 0, mask: 16 },
    ]);
  });

  test("has none if it never returns", () => {
    expect(compiled("returns: never, blocks: true, shared: false")).toEqual({ outcomes: [], blocks: true });
  });
});

describe("the most specific model wins", () => {
  const winner = (models, call) =>
    libraryWith(...models.map((keys, index) => `${keys}, returns: ${index}`)).modelOf(call)?.outcomes[0].returns;

  test.each([
    ["a user's glob over our name", ['call: "mall*"'], cCall("malloc"), 0],
    ["a name over a glob", ['call: "x_*"', "call: x_free"], cCall("x_free"), 1],
    ["a longer glob", ['call: "x_*"', 'call: "x_free*"'], cCall("x_free_all"), 1],
    ["a subtype", ["call: Base.f", "call: Sub.f"], javaCall(["p.Sub", "p.Base"], "f"), 1],
    ["a supertype, failing that", ["call: Base.f", "call: Sub.g"], javaCall(["p.Sub", "p.Base"], "f"), 0],
    ["a qualified type", ["call: A.f", "call: p.A.f"], javaCall("p.A", "f"), 1],
    ["a type over a glob of types", ['call: "*.f"', "call: Base.f"], javaCall(["Sub", "Base"], "f"), 1],
    ["any type, for a receiver of unknown type", ['call: "*.f"'], javaCall([], "f"), 0],
    ["a count", ["call: A.f", "call: A.f, arguments: 1"], javaCall("A", "f", ["int"]), 1],
    ["types", ["call: A.f, arguments: 1", "call: A.f, arguments: [File|Path, ...]"], javaCall("A", "f", ["x.Path"]), 1],
    ["no type that is unknown", ["call: A.f", "call: A.f, arguments: [File]"], javaCall("A", "f", [""]), 0],
    ["no constructor of a superclass", ["call: Base.new"], javaCall(["Sub", "Base"], "new"), undefined],
    ["no C function for a method", ["call: f"], javaCall("A", "f"), undefined],
    ["no method for a C function", ['call: "*.f"'], cCall("f"), undefined],
  ])("%s", (_, models, call, index) => {
    expect(winner(models, call)).toBe(index);
  });
});

describe("the built-in models", () => {
  test("open only the overloads that hold a resource", () => {
    expect(effectsOf(javaCall("java.util.Scanner", "new", ["java.io.File"]))).toContain("open");
    expect(effectsOf(javaCall("java.util.Scanner", "new", ["java.io.InputStream"]))).not.toContain("open");
    expect(effectsOf(javaCall("java.io.FileInputStream", "new", ["java.io.FileDescriptor"]))).toEqual([]);
  });

  test("tell a project's class from the platform's of the same name", () => {
    expect(effectsOf(javaCall("java.util.concurrent.locks.Lock", "lock"))).toEqual(["lock"]);
    expect(effectsOf(javaCall("Lock", "lock"))).toBeUndefined();
  });

  test("cover a missing dependency that was imported by a wildcard", () => {
    expect(library.modelOf(javaCall("Preconditions", "checkNotNull", [""])).outcomes[0].returns).toEqual({ at: 0 });
  });

  test.each(["constructor", "toString", "__proto__"])("know no C function %s", (name) => {
    expect(library.modelOf(cCall(name))).toBeUndefined();
  });
});

describe("a name announces locking", () => {
  test.each([
    "queue_lock",
    "lockForUpdate",
    "tryLock",
    "f2fs_trylock_op",
    "__acquires",
    "OVS_ACQ_RDLOCK",
    "X_TRY_LOCK",
  ])("%s does", (name) => expect(library.announcesLocking(name)).toBe(true));

  test.each(["unlock", "UnLockAll", "read_block", "clock_read", "insert_locked", "release_lock", "lookup_no_lock"])(
    "%s does not",
    (name) => expect(library.announcesLocking(name)).toBe(false),
  );

  test("by a user's words too", () => {
    const mine = catalogueWith("locking: { announced-by: [grab], never-by: [lock_free], reentrant-markers: [NESTS] }");
    expect(["GrabServer", "lockFreePush"].map(mine.library.announcesLocking)).toEqual([true, false]);
    expect(mine.library.reentrantMarkers).toEqual([...library.reentrantMarkers, "NESTS"]);
  });
});
