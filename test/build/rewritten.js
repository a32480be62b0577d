import path from "node:path";
import { transformSync } from "esbuild";
import ts from "typescript";
import { withPlainLoops } from "../../bin/plain-loops.js";
import { temporaryTree } from "../scan/temporary-tree.js";

export const run = (source) => new Function(`${transformSync(source, { loader: "ts" }).code}; return f([3, 1, 2]);`)();

/** A function of `numbers` with this body, and what the build makes of it. */
export function rewritten(body) {
  const source = `function f(numbers: number[]) { ${body} }`;
  const file = path.join(temporaryTree({ "f.ts": source }), "f.ts");
  const program = ts.createProgram([file], {
    strict: true,
    lib: ["lib.es2022.d.ts"],
    target: ts.ScriptTarget.ES2022,
    types: [],
  });
  return { source, result: withPlainLoops(program, file) };
}
