import type { Problem } from "../../ir/ir.js";
import type { Catalogue } from "../../rules/rule.js";
import type { EngineRequest, EngineResult } from "../scan-types.js";
import { type Fingerprinted, withFingerprints } from "./fingerprint.js";
import { sourcesIn } from "./sources.js";
import { findSuppressed } from "./suppression.js";

export interface Triage {
  active: Fingerprinted[];
  suppressed: Fingerprinted[];
  suppressionWarnings: Problem[];
}

/** Fingerprints a scan's findings, and sets apart those that the source suppresses. */
export function triage({ root, ruleIds }: EngineRequest, scanned: EngineResult, catalogue: Catalogue): Triage {
  const read = sourcesIn(root);
  // All are numbered, so that suppressing one changes no other's fingerprint.
  const all = withFingerprints(scanned.findings, read);
  const { silenced, warnings } = findSuppressed(scanned, read, {
    known: catalogue.rules.map(({ id }) => id),
    run: ruleIds,
  });
  return {
    active: all.filter(({ raw }) => !silenced.has(raw)),
    suppressed: all.filter(({ raw }) => silenced.has(raw)),
    suppressionWarnings: warnings,
  };
}
