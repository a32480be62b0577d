// What no scan can beat: tree-sitter parses each file of a tree, and a cursor visits each node.
import { readFileSync } from "node:fs";
import { setImmediate } from "node:timers/promises";
import { isMainThread, Worker, workerData } from "node:worker_threads";
import Parser from "tree-sitter";
import C from "tree-sitter-c";
import Java from "tree-sitter-java";
import { sourcesIn } from "./measure.js";

function walk(cursor) {
  for (;;) {
    if (cursor.gotoFirstChild()) continue;
    while (!cursor.gotoNextSibling()) if (!cursor.gotoParent()) return;
  }
}

async function parseShare({ files, taken }) {
  const parser = new Parser();
  for (let index = Atomics.add(taken, 0, 1); index < files.length; index = Atomics.add(taken, 0, 1)) {
    const text = readFileSync(files[index], "utf8");
    parser.setLanguage(files[index].endsWith(".java") ? Java : C);
    walk(parser.parse(text, undefined, { bufferSize: text.length + 1 }).walk());
    await setImmediate();
  }
}

if (isMainThread) {
  const [directory, jobs] = process.argv.slice(2);
  const shared = { files: sourcesIn(directory), taken: new Int32Array(new SharedArrayBuffer(4)) };
  for (let job = 1; job < Number(jobs); job++) new Worker(new URL(import.meta.url), { workerData: shared });
  await parseShare(shared);
} else {
  await parseShare(workerData);
}
