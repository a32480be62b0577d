import { expect, test } from "vitest";
import { rewritten, run } from "./rewritten.js";

const ITERATIONS = / of |const \[|\.(some|every|find|findIndex|forEach|filter|map|flatMap)\(/g;

const REWRITTEN = {
  "a loop with a label": `const seen = [];
    outer: for (const a of numbers) for (const b of numbers) { if (b > a) continue outer; seen.push(a * b); }
    return seen;`,
  "a loop over an array that grows": `const queue = [1];
    for (const each of queue) if (each < 4) queue.push(each + 1);
    return queue;`,
  "closures made in a loop": `const getters = [];
    for (const each of numbers) getters.push(() => each);
    return getters.map((get) => get());`,
  "a pattern with a gap and a default": "const [first, , third, fourth = 9] = numbers; return [first, third, fourth];",
  "each method": `const limit = 2;
    return [numbers.some((n) => n > limit), numbers.every((n) => n > limit), numbers.find((n) => n < limit),
      numbers.find((n) => n > 9), numbers.findIndex((n) => n === limit), numbers.findIndex((n) => n > 9),
      numbers.filter((n, at) => at > 0), numbers.map((n, at) => n * at), numbers.flatMap((n) => (n > limit ? [n, n] : n))];`,
  "an array that grows under a method": "numbers.forEach((n) => { numbers.push(n); }); return numbers;",
  "returns in a callback, and in a function in it": `return numbers.map((n) => {
      const twice = () => { return 2 * n; };
      for (const other of numbers) if (other < n) return twice();
      if (n === 1) return;
      return -1;
    });`,
  "this, in callbacks within callbacks": `class Table {
      factor = 10;
      rows() { return numbers.map((a) => numbers.map((b) => a * this.factor + b)); }
    }
    return new Table().rows();`,
  "a shorthand property": "const limit = 2; return numbers.map((n) => ({ n, limit }));",
  "a named callback": "const add = (n: number, at: number) => n + at; return numbers.map(add);",
  "a map of objects, which leaves them as they were": `const boxes = numbers.map((n) => ({ n }));
    return [boxes.map(({ n }) => \`\${n}\`), boxes];`,
  "an optional call": "const none = numbers[9] ? numbers : undefined; return [none?.some((n) => n > 0)];",
};

const LEFT_ALONE = {
  "a set and a string": `const seen = [];
    for (const each of new Set(numbers)) seen.push(each);
    const [letter] = "😀b";
    return [seen, letter];`,
  "a rest pattern": "const [, ...rest] = numbers; return rest;",
  "a callback that assigns outside itself": "let sum = 0; numbers.forEach((n) => { sum += n; }); return sum;",
  "a name that changes meanwhile": `let count = 0;
    const bump = () => count++;
    return numbers.map(() => bump() + count);`,
  "a name that is declared later": "const later = numbers.map(() => () => limit); const limit = 2; return later[0]();",
  "an array with holes": `const sparse: (number | undefined)[] = [];
    sparse[2] = 1;
    return sparse.filter(() => true);`,
  "the array as a third parameter": "return numbers.map((n, at, all) => all.length);",
  "an optional chain that goes on":
    "const none = numbers[9] ? numbers : undefined; return [none?.map((n) => n).length];",
};

test.each(Object.entries(REWRITTEN))("rewrites %s, which does the same", (_, body) => {
  const { source, result } = rewritten(body);
  expect(result).not.toMatch(ITERATIONS);
  expect(run(result)).toEqual(run(source));
});

test.each(Object.entries(LEFT_ALONE))("leaves %s alone", (_, body) => {
  const { source, result } = rewritten(body);
  expect(result.match(ITERATIONS)).toEqual(source.match(ITERATIONS));
  expect(run(result)).toEqual(run(source));
});
