import { constants, deflateRawSync, inflateRawSync } from "node:zlib";
import type { Dependencies } from "../../project/dependencies.js";
import { inputsOf } from "../../project/dependencies.js";
import { digestOf } from "../../project/digest.js";
import { joinSections, splitSections } from "./sections.js";
import type { Store } from "./store.js";

export interface Inputs {
  readonly dependencies: Dependencies;
  /** Stands for the present value of an input that was noted. */
  valueOf(key: string): string;
  /** False once the inputs have changed under the scan. */
  areSteady(): boolean;
}

export interface Computed {
  bytes: Buffer;
  /** A failure may be an accident, so it is not kept. */
  failed?: true;
}

/** A shorter list is not worth setting up a compressor. */
const SHORTEST_DEFLATED = 16_384;

function packKeys(keys: string[]): Buffer {
  const json = JSON.stringify(keys);
  if (json.length < SHORTEST_DEFLATED) return joinSections(json);
  return joinSections("", deflateRawSync(json, { level: constants.Z_BEST_SPEED }));
}

function unpackKeys(packed: Buffer): string[] {
  const [plain, deflated] = splitSections(packed);
  return JSON.parse((deflated ? inflateRawSync(deflated) : plain).toString());
}

/** Keeps computed bytes in a store, for as long as every input that they were computed from has the same value. */
export class Memo {
  /**
   * Without a `build`, the store does not outlive the scan, and inputs go unrecorded.
   * What was stored under the same `scanId` came from the same inputs, so they are not compared.
   */
  constructor(
    private readonly store: Store,
    private readonly inputs: Inputs,
    private readonly build: string | undefined,
    private readonly scanId: string,
  ) {}

  /** `context` stands for what `compute` depends on without noting it. */
  get(name: string, context: string, compute: () => Computed): Buffer {
    const fullContext = `${this.build}\0${context}`;
    for (const stored of this.store.get(name, fullContext)) {
      const [writer, stamp, keys, bytes] = splitSections(stored);
      if (writer.toString() === this.scanId) return bytes;
      if (stamp.toString() === this.stampOf(unpackKeys(keys))) return bytes;
    }
    const tracked = this.inputs.dependencies.track(compute);
    const { bytes, failed } = tracked.value;
    if (failed || !this.store.isWritable) return bytes;
    if (this.build === undefined) {
      this.store.put(name, fullContext, joinSections(this.scanId, "", "", bytes));
    } else {
      const keys = inputsOf(tracked);
      const stamp = this.stampOf(keys);
      // Asked last, since making the stamp may itself come upon a change.
      if (!this.inputs.areSteady()) return bytes;
      this.store.put(name, fullContext, joinSections(this.scanId, stamp, packKeys(keys), bytes));
    }
    return bytes;
  }

  private stampOf(keys: string[]): string {
    return digestOf(keys.map((key) => this.inputs.valueOf(key)).join("\n"));
  }
}
