import { groupBy } from "../../project/group-by.js";
import { identityOf, type KnownFinding } from "./fingerprint.js";

/** What a scan can say of an earlier finding that it did not find again. */
export interface Coverage {
  /** The scan would have found it if it were still there. */
  covers(finding: KnownFinding): boolean;
  exists(file: string): boolean;
}

export interface Comparison {
  /** The current findings that no earlier one accounts for. */
  added: Set<KnownFinding>;
  fixed: KnownFinding[];
  /** Earlier findings of which the scan says nothing. */
  uncovered: KnownFinding[];
}

/** Pairs each current finding with at most one earlier finding of the same identity, closest likeness first. */
export function compareFindings(earlier: KnownFinding[], current: KnownFinding[], coverage: Coverage): Comparison {
  const added = new Set(current);
  const unpaired = new Set(earlier);

  function pairBy(candidates: Iterable<KnownFinding>, ...fields: ("file" | "context")[]): void {
    const keyOf = (finding: KnownFinding): string =>
      [identityOf(finding), ...fields.map((at) => finding[at])].join("\0");
    const waiting = groupBy(candidates, keyOf);
    for (const finding of added) {
      const partner = waiting.get(keyOf(finding))?.pop();
      if (!partner) continue;
      added.delete(finding);
      unpaired.delete(partner);
    }
  }

  // A finding has moved to another file only if it is gone from the first. Otherwise this is a copy, and new.
  const gone = (): KnownFinding[] => [...unpaired].filter((old) => coverage.covers(old) || !coverage.exists(old.file));
  pairBy(unpaired, "file", "context");
  pairBy(unpaired, "file");
  pairBy(gone(), "context");
  pairBy(gone());

  const rest = [...unpaired];
  return {
    added,
    fixed: rest.filter((old) => coverage.covers(old)),
    uncovered: rest.filter((old) => !coverage.covers(old)),
  };
}
