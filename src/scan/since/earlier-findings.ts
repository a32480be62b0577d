import fs from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { describeFailure } from "../../project/file-faults.js";
import { languageOf } from "../../project/language.js";
import { projectPath } from "../../project/paths.js";
import { UserError } from "../../project/user-error.js";
import type { Catalogue } from "../../rules/rule.js";
import { runEngine } from "../engine.js";
import type { EngineHooks } from "../engine-run.js";
import type { EngineRequest, Progress } from "../scan-types.js";
import type { KnownFinding } from "../triage/fingerprint.js";
import { triage } from "../triage/triage.js";
import { exportTree } from "./export-tree.js";

/** The same scan of a copy of the project. The cache is shared, since its entries are checked against content. */
function requestFor(copy: string, exported: string[], request: EngineRequest): EngineRequest {
  const { root } = request;
  // What has gone since may have been renamed into the paths.
  const gone = exported.filter((file) => languageOf(file) && !fs.existsSync(path.join(root, file)));
  const paths = [...request.paths.map((named) => projectPath(root, named)), ...gone];
  return {
    ...request,
    root: copy,
    copyOf: root,
    paths: paths.map((file) => path.join(copy, file)).filter((file) => fs.existsSync(file)),
  };
}

/** The findings that `request` gives on the project as it was at a commit. */
export async function findingsAt(
  commit: string,
  request: EngineRequest,
  hooks: EngineHooks,
  catalogue: Catalogue,
): Promise<KnownFinding[]> {
  let copy: string;
  try {
    copy = fs.realpathSync(fs.mkdtempSync(path.join(tmpdir(), "varan-since-")));
  } catch (error) {
    throw new UserError(`--since cannot make a directory in ${tmpdir()}: ${describeFailure(error)}`);
  }
  try {
    hooks.onProgress?.({ phase: "reading the earlier revision", done: 0, total: 0 });
    const earlier = requestFor(copy, await exportTree(request.root, commit, copy, hooks.signal), request);
    if (earlier.paths.length === 0) return [];
    const onProgress = (now: Progress): void =>
      hooks.onProgress?.({ ...now, phase: `${now.phase} (earlier revision)` });
    const scanned = await runEngine(earlier, { ...hooks, onProgress }, catalogue);
    return triage(earlier, scanned, catalogue).active.map(({ known }) => known);
  } finally {
    fs.rmSync(copy, { recursive: true, force: true });
  }
}
