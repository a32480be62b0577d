import path from "node:path";
import { transformSync } from "esbuild";
import ts from "typescript";
import { RUNTIME } from "../../bin/rewrite/arrays.js";
import { rewriteFile } from "../../bin/rewrite/rewriter.js";
import { temporaryTree } from "../scan/temporary-tree.js";

/** Fields are compiled as tsconfig.json has them. */
export function run(source) {
  const whole = source.replace(/^import .*/, RUNTIME.contents.replace("export ", ""));
  const { code } = transformSync(whole, {
    loader: "ts",
    tsconfigRaw: { compilerOptions: { useDefineForClassFields: false } },
  });
  return new Function(`${code}; return f([3, 1, 2]);`)();
}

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
  return { source, result: rewriteFile(program, file) };
}
