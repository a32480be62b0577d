import { afterEach, expect, test, vi } from "vitest";
import { ProgressBar } from "../../src/cli/scan/progress-bar.js";

afterEach(() => vi.useRealTimers());

function barOn(columns) {
  vi.useFakeTimers({ toFake: ["performance"] });
  const written = [];
  return { written, bar: new ProgressBar({ columns, write: (text) => written.push(text) }) };
}

test("a quick scan draws nothing", () => {
  const { bar, written } = barOn(80);
  bar.show({ phase: "checking", done: 1, total: 2 });
  bar.clear();
  expect(written).toEqual([]);
});

test("the bar shows the phase and the time left at that phase's pace, and is wiped at the end", () => {
  const { bar, written } = barOn(80);
  bar.show({ phase: "parsing", done: 0, total: 10 });
  vi.advanceTimersByTime(60_000);
  bar.show({ phase: "checking", done: 0, total: 4000 });
  vi.advanceTimersByTime(30_000);
  bar.show({ phase: "checking", done: 1000, total: 4000 });
  expect(written.at(-1)).toBe("\rchecking [======                  ] 1,000/4,000, 1 min 30 s left\x1b[K");
  bar.clear();
  expect(written.at(-1)).toBe("\r\x1b[K");
});

test("the line never wraps", () => {
  const { bar, written } = barOn(12);
  vi.advanceTimersByTime(1000);
  bar.show({ phase: "checking", done: 1, total: 2 });
  expect(written).toEqual(["\rchecking [=\x1b[K"]);
});
