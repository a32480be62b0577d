// Prints a random draw of a tree's findings, to be read against the source.
// Usage: node test/bench/quality/draw.js CORPUS TREE SEED
import path from "node:path";
import { scan, shuffled, TREES } from "./trees.js";

const DRAW = 30;
const [corpus, tree, seed] = process.argv.slice(2);
if (!TREES[tree] || !seed) throw new Error(`usage: draw.js CORPUS ${Object.keys(TREES).join("|")} SEED`);

const findings = scan(path.resolve(corpus, TREES[tree].root), [TREES[tree].part]);
console.log(`${findings.length} findings above note`);
for (const { rule, file, line, message, trace } of shuffled(findings, Number(seed)).slice(0, DRAW)) {
  console.log(`\n${file}:${line} ${rule}: ${message}`);
  for (const step of trace) console.log(`${"  ".repeat(step.depth + 1)}${step.file}:${step.line} ${step.message}`);
}
