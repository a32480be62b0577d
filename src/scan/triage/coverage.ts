import { existsSync } from "node:fs";
import path from "node:path";
import type { Problem } from "../../ir/ir.js";
import { groupBy } from "../../project/group-by.js";
import { leavesRoot, projectPath } from "../../project/paths.js";
import type { EngineRequest, EngineResult } from "../scan-types.js";
import type { Coverage } from "./compare.js";
import type { KnownFinding } from "./fingerprint.js";

/** A problem that names no function may concern any of its file. */
function concerns({ message }: Problem, functionName: string): boolean {
  return !message.startsWith("function '") || message.startsWith(`function '${functionName}'`);
}

export function coverageOf({ root, paths, ruleIds }: EngineRequest, scanned: EngineResult): Coverage {
  const files = new Set(scanned.files);
  const problemsByFile = groupBy(scanned.problems, ({ file }) => file);
  const exists = (file: string): boolean => files.has(file) || existsSync(path.join(root, file));
  const inPaths = (file: string): boolean =>
    paths.some((named) => !leavesRoot(projectPath(named, path.join(root, file))));

  function covers({ file, rule, function: name }: KnownFinding): boolean {
    if (!ruleIds.includes(rule) || problemsByFile.get(file)?.some((problem) => concerns(problem, name))) return false;
    return files.has(file) || (!exists(file) && inPaths(file));
  }
  return { covers, exists };
}
