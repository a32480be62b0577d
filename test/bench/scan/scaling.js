import { mkdirSync, mkdtempSync, writeFileSync } from "node:fs";
import path from "node:path";
import { rounded, scan } from "./measure.js";

const repeat = (count, line) => Array.from({ length: count }, (_, index) => line(index)).join("\n");

function sourceFile(index) {
  return repeat(
    20,
    (part) => `
char *make_${index}_${part}(int n) { return n > 0 ? malloc(n) : NULL; }
int use_${index}_${part}(int n) {
  char *p = make_${index >> 1}_${part}(n);
  if (!p) return -1;
  for (int i = 0; i < n; i++) p[i] = i;
  if (n == ${part}) return 1;
  free(p);
  return 0;
}`,
  );
}

/** Each makes a project of a given size, with a bug that shows whether the scan saw all of it. */
const FAMILIES = {
  "files of a tree": [100, (size) => Array.from({ length: size }, (_, index) => sourceFile(index))],
  "branches of a function": [
    500,
    (size) => [
      `int f(int *a) { int n = 0; char *p = malloc(8); if (!p) return 0;
${repeat(size, (index) => `if (a[${index}]) n += p[0]; else n--;`)}
free(p); return n + p[0]; }`,
    ],
  ],
  "variables of a function": [
    200,
    (size) => [
      `int f(int n) {
${repeat(size, (index) => `char *p${index} = malloc(8); if (p${index}) n += fill(*p${index});`)}
${repeat(size - 1, (index) => `free(p${index});`)}
return n; }`,
    ],
  ],
  "depth of calls": [
    500,
    (size) => [
      `void f0(char *p) { free(p); }
${repeat(size, (index) => `void f${index + 1}(char *p) { f${index}(p); }`)}
char top(void) { char *p = malloc(8); if (!p) return 0; f${size}(p); return *p; }`,
    ],
  ],
};

function scanGenerated(bench, texts) {
  const root = mkdtempSync(path.join(bench.scratch, "generated-"));
  for (const [index, text] of texts.entries()) {
    const directory = path.join(root, `part${index >> 5}`);
    mkdirSync(directory, { recursive: true });
    writeFileSync(path.join(directory, `file${index}.c`), text);
  }
  return scan(bench, root, root, "--no-cache");
}

export function scaling(bench) {
  return Object.entries(FAMILIES).map(([name, [size, generate]]) => {
    const [small, large] = [size, 10 * size].map((each) => scanGenerated(bench, generate(each)));
    return {
      name: `${size} and ${10 * size} ${name}`,
      "small s": rounded(small.seconds),
      "large s": rounded(large.seconds),
      "time ratio": rounded(large.seconds / small.seconds),
      "memory ratio": rounded(large.megabytes / small.megabytes),
      findings: `${small.findings.length}, ${large.findings.length}`,
      problems: `${small.problems.length}, ${large.problems.length}`,
    };
  });
}
