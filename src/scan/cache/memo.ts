import { constants, deflateRawSync, inflateRawSync } from "node:zlib";
import type { Dependencies } from "../../project/dependencies.js";
import { inputsOf } from "../../project/dependencies.js";
import { digestOf } from "./digest.js";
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

/** Keeps computed bytes in a store, for as long as every input that they were computed from has the same value. */
export class Memo {
  /** Without a `build`, the store does not outlive the scan, and inputs go unrecorded. */
  constructor(
    private readonly store: Store,
    private readonly inputs: Inputs,
    private readonly build: string | undefined,
  ) {}

  /** `context` stands for what `compute` depends on without noting it. */
  get(name: string, context: string, compute: () => Computed): Buffer {
    const fullContext = `${this.build}\0${context}`;
    for (const stored of this.store.get(name, fullContext)) {
      const [stamp, keys, bytes] = splitSections(stored);
      if (this.build === undefined) return bytes;
      if (stamp.toString() === this.stampOf(JSON.parse(inflateRawSync(keys).toString()))) return bytes;
    }
    const tracked = this.inputs.dependencies.track(compute);
    const { bytes, failed } = tracked.value;
    if (failed || !this.store.isWritable) return bytes;
    if (this.build === undefined) {
      this.store.put(name, fullContext, joinSections("", "", bytes));
    } else if (this.inputs.areSteady()) {
      const keys = [...inputsOf(tracked)];
      const packed = deflateRawSync(JSON.stringify(keys), { level: constants.Z_BEST_SPEED });
      this.store.put(name, fullContext, joinSections(this.stampOf(keys), packed, bytes));
    }
    return bytes;
  }

  private stampOf(keys: string[]): string {
    return digestOf(keys.map((key) => this.inputs.valueOf(key)).join("\n"));
  }
}
