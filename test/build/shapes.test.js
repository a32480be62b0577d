import { expect, test } from "vitest";
import { rewritten, run } from "./rewritten.js";

test("each empty array of objects is still a new one", () => {
  const { result } = rewritten(`const make = (): string[] => [];
    const first = make();
    first.push("a");
    return [first, make()];`);
  expect(result).toContain("newList$()");
  expect(run(result)).toEqual([["a"], []]);
});

test.each(["const none: number[] = []; return none;", "return numbers.length > 9 ? numbers : [];"])(
  "an empty array of numbers stays: %s",
  (body) => {
    const { source, result } = rewritten(body);
    expect(result).toBe(source);
  },
);

test("a field that may stay unset is there from the start", () => {
  const { result } = rewritten(`class Cell {
      value: number | undefined;
      note?: string;
      size: number;
      constructor() { this.size = 1; }
    }
    return Object.entries(new Cell());`);
  expect(run(result)).toEqual([
    ["value", undefined],
    ["note", undefined],
    ["size", 1],
  ]);
});
