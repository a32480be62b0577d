import { renderReport } from "../../src/report/index.js";

export const sources = {
  "src/queue.c": `/* A queue of messages.
 * It is not for threads. */
#include "message.h"

int drain(struct queue *queue)
{
\tstruct message *msg = queue_pop(queue);
\tif (msg == NULL)
\t\treturn 0;
\tmessage_destroy(msg);
\treturn msg->id;
}
`,
  "lib/message.c": `void message_destroy(struct message *message)
{
    free(message);
}
`,
  "app/Main.java": `class Main {
  int size(String path) throws IOException {
    var in = new FileInputStream(path);
    int unused = 1;
    return in.available();
  }
}
`,
};

/** A step at the first place where `text` stands in the file. */
export function stepAt(file, text, fields = {}, files = sources) {
  const before = files[file].slice(0, files[file].indexOf(text));
  const [start, end] = [before, before + text].map((prefix) => prefix.split("\n"));
  const span = {
    line: start.length,
    column: start.at(-1).length + 1,
    endLine: end.length,
    endColumn: end.at(-1).length + 1,
  };
  return { file, ...span, function: "drain", message: "here", depth: 0, ...fields };
}

/** A finding at the last step of its trace. */
export function findingOf(trace, fields = {}) {
  const { depth: _, ...last } = trace.at(-1);
  return { rule: "use-after-free", severity: "error", fingerprint: "f0", ...last, trace, ...fields };
}

export const useAfterFree = findingOf(
  [
    stepAt("src/queue.c", "message_destroy(msg)", { message: "'msg' is passed to message_destroy" }),
    stepAt("lib/message.c", "free(message)", { message: "'message' is freed", function: "message_destroy", depth: 1 }),
    stepAt("src/queue.c", "msg->id", { message: "'msg' is read" }),
  ],
  { message: "'msg' is read after it was freed", fingerprint: "f1" },
);

export const leak = findingOf(
  [
    stepAt("app/Main.java", "new FileInputStream(path)", { message: "'in' is opened", function: "size" }),
    stepAt("app/Main.java", "return in.available();", { message: "'in' is lost", function: "size" }),
  ],
  { rule: "resource-leak", severity: "warning", message: "'in' is never closed", fingerprint: "f2" },
);

export const deadStore = findingOf(
  [stepAt("app/Main.java", "unused = 1", { message: "'unused' is never read", function: "size" })],
  { rule: "dead-store", severity: "note", fingerprint: "f3" },
);

export const problem = { file: "src/odd.c", line: 7, message: "function 'f' skipped: syntax error" };

export function ruleOf(id, fields = {}) {
  const explanation = `Why ${id}\nmatters.\n\nCall \`mend\` first.`;
  return { id, languages: ["c"], severity: "error", summary: `About ${id}`, explanation, cwe: [416], ...fields };
}

export function scanOf(findings, fields = {}) {
  return {
    findings,
    problems: [],
    stats: { files: 3, lines: 23, functions: 4, functionsSkipped: 1, functionsIncomplete: 0, inactiveLines: 2 },
    rules: ["dead-store", "resource-leak", "use-after-free"].map((id) => ruleOf(id)),
    ...fields,
  };
}

export function optionsOf({ files = sources, ...options } = {}) {
  return { readSource: (file) => files[file], color: false, version: "1.2.3", root: process.cwd(), ...options };
}

export function render(format, scan, options) {
  return renderReport(format, scan, optionsOf(options));
}
