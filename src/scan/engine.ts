import { loadCatalogue } from "../rules/catalogue/load.js";
import type { Catalogue } from "../rules/rule.js";
import { Storage } from "./cache/storage.js";
import { discover } from "./discovery/discover.js";
import { type EngineHooks, EngineRun } from "./engine-run.js";
import { indexFile } from "./index/index-entry.js";
import { DiskProject } from "./project/disk-project.js";
import { Survey } from "./project/survey.js";
import type { EngineRequest, EngineResult } from "./scan-types.js";

/** Scans the request's paths. When the signal aborts, it cleans up and rejects with the signal's reason. */
export async function runEngine(
  request: EngineRequest,
  hooks: EngineHooks = {},
  catalogue: Catalogue = loadCatalogue(request.rulePaths),
): Promise<EngineResult> {
  hooks.signal?.throwIfAborted();
  const run = new EngineRun(request, hooks, catalogue);
  try {
    return await run.scan();
  } finally {
    await run.close();
  }
}

/** The request's project, on this thread. */
export function openProject(request: EngineRequest): DiskProject {
  const catalogue = loadCatalogue(request.rulePaths);
  const { library } = catalogue;
  const inventory = discover(request);
  const survey = new Survey(request, inventory, library, new Storage(request.cacheDirectory, []).location);
  for (const file of survey.index.stale.keys()) {
    survey.index.add(file, indexFile(request.root, file, library.reentrantMarkers));
  }
  return new DiskProject(survey.finish(), catalogue);
}
