import type { CompileFlags } from "../../project/project.js";
import type { StoreLocation } from "../cache/store.js";
import type { KeyTable } from "../index/key-table.js";

/** The project as it was when the scan began: all that a thread needs to open it. Plain data. */
export interface Snapshot {
  /** Differs from scan to scan. */
  id: string;
  root: string;
  files: string[];
  scope: Set<string>;
  sources: string[];
  /** The content digest of each source. */
  digests: string[];
  /** For each source, whether git ignores it. */
  ignored: boolean[];
  /** Its numbers are positions in `sources`. */
  keys: KeyTable;
  flags: CompileFlags;
  compileCommands: Map<string, CompileFlags>;
  store: StoreLocation;
  /** Varan's build, when entries outlive the scan and so must record what they depend on. */
  build: string | undefined;
  /** Files that must not be lowered, with the reason. */
  refused: Map<string, string>;
}
