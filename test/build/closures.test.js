import { expect, test } from "vitest";
import { rewritten, run } from "./rewritten.js";

const bodyOf = (result) => result.slice(0, result.indexOf("\nfunction ") >>> 0);

const NO_CLOSURE_LEFT = {
  "a local function": "const limit = 2; const add = (n: number) => n + limit; return [add(1), add(5)];",
  "local functions that call each other": `const limit = 2;
    const add = (n: number) => n + limit;
    const twice = (n: number) => { const first = add(n); return add(first); };
    return numbers.map(twice);`,
  "a recursive one": `const step = 2;
    const sum = (n: number): number => (n <= 0 ? 0 : n + sum(n - step));
    return sum(7);`,
  "default and rest parameters": `const base = 4;
    const all = (first = base, ...rest: number[]) => [first, rest];
    return [all(), all(1, ...numbers)];`,
  "an object as the result": "const box = (n: number) => ({ n, numbers }); return box(1);",
  this: `class Counter {
      count = 1;
      run() { const bump = (by: number) => { this.count += by; }; numbers.forEach(bump); bump(10); return this.count; }
    }
    return new Counter().run();`,
  "a callback that captures nothing": "return [...numbers].sort((a, b) => a - b);",
};

const MADE_BY_A_HELPER = {
  "a callback": "const sign = -1; return [...numbers].sort((a, b) => sign * (a - b));",
  "a function that is handed on": `const limit = 2;
    const add = (n: number) => n + limit;
    return [add(1), Array.from(numbers, add)];`,
  "one for each round of a loop": `const getters: (() => number)[] = [];
    for (const each of numbers) getters.push(() => each);
    return Array.from(getters, (get) => get());`,
  "a function whose capture is hidden where it is called": `const limit = 2;
    const add = (n: number) => n + limit;
    { const limit = 100; return add(limit); }`,
  "one that calls a local function": `const limit = 2;
    const add = (n: number) => n + limit;
    return Array.from(numbers, (n) => add(n));`,
  "one that is called where this is another": `class Outer {
      n = 1;
      run() { const get = () => this.n; return { n: 2, ask() { return get(); } }.ask(); }
    }
    return new Outer().run();`,
};

const LEFT_ALONE = {
  "one that assigns outside itself": "let sum = 0; const add = (n: number) => { sum += n; }; add(2); return sum;",
  "one whose capture changes": "let n = 1; const get = () => n; n = 2; return get();",
  "one that names what comes later": "const get = () => later; const later = 2; return get();",
};

test.each(Object.entries(NO_CLOSURE_LEFT))("%s becomes a plain function", (_, body) => {
  const { source, result } = rewritten(body);
  expect(result).not.toContain("=>");
  expect(run(result)).toEqual(run(source));
});

test.each(Object.entries(MADE_BY_A_HELPER))("a helper makes %s", (_, body) => {
  const { source, result } = rewritten(body);
  expect(bodyOf(result)).not.toMatch(/=> (?!number)/);
  expect(result).toMatch(/return \(.*\) =>/);
  expect(run(result)).toEqual(run(source));
});

test.each(Object.entries(LEFT_ALONE))("leaves alone %s", (_, body) => {
  const { source, result } = rewritten(body);
  expect(result).toBe(source);
});
