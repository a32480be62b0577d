import type { Code } from "./code.js";

let slots = 0;

/**
 * Memoises a question about one function for as long as its code lives. A WeakMap would keep the code alive until a
 * full collection, since the answers mostly refer to it.
 */
export function perCode<T extends object | boolean>(compute: (code: Code) => T): (code: Code) => T {
  const slot = slots++;
  return (code) => {
    code.answers ??= new Array(slots);
    code.answers[slot] ??= compute(code);
    return code.answers[slot] as T;
  };
}
