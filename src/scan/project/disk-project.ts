import type { Unit } from "../../ir/ir.js";
import type { Dependencies } from "../../project/dependencies.js";
import { DIGEST_LENGTH, digestOf } from "../../project/digest.js";
import { languageOf } from "../../project/language.js";
import type { Project } from "../../project/project.js";
import type { Catalogue } from "../../rules/rule.js";
import { type Computed, Memo } from "../cache/memo.js";
import { Store } from "../cache/store.js";
import { encodeUnit, StoredUnit, type UnitSummary, unitDigest, unitSummary } from "../cache/stored-unit.js";
import { MARK } from "../triage/suppression.js";
import { DiskTree } from "./disk-tree.js";
import { FrontEnds } from "./front-ends.js";
import type { Snapshot } from "./snapshot.js";

export function describeFault(error: unknown): string {
  return `internal error: ${error instanceof Error ? error.message : error}`;
}

function skippedUnit(file: string, reason: string): Unit {
  return {
    file,
    language: languageOf(file) ?? "c",
    lines: 0,
    functions: [],
    globals: [],
    includes: [],
    skippedFunctions: 0,
    inactiveLines: 0,
    suppressed: [],
    problems: [{ file, line: 1, message: `file skipped: ${reason}` }],
  };
}

/** The project on disk, for one thread. A file is lowered when it is first needed and no store has it. */
export class DiskProject implements Project {
  readonly dependencies: Dependencies;
  readonly memo: Memo;
  filesParsed = 0;
  private readonly store: Store;
  private readonly tree: DiskTree;
  private readonly frontEnds: FrontEnds;
  private readonly encoded = new Map<string, Buffer>();
  private readonly units = new Map<string, StoredUnit>();
  private readonly inputValues = new Map<string, string>();

  constructor(
    private readonly snapshot: Snapshot,
    private readonly catalogue: Catalogue,
  ) {
    const tree = new DiskTree(snapshot);
    this.tree = tree;
    this.dependencies = tree.dependencies;
    this.frontEnds = new FrontEnds(tree, catalogue.library, (file) => tree.flagsFor(file));
    const inputs = {
      dependencies: tree.dependencies,
      valueOf: (key: string) => this.inputValue(key),
      areSteady: () => !tree.hasChanged,
    };
    this.store = new Store(snapshot.store);
    this.memo = new Memo(this.store, inputs, snapshot.build, snapshot.id);
  }

  get isAllInScope(): boolean {
    return this.snapshot.scope.size === this.snapshot.sources.length;
  }

  filesProviding(key: string): readonly string[] {
    return this.tree.filesProviding(key);
  }

  /** A file that cannot be read or lowered has no functions. */
  unit(file: string): StoredUnit {
    this.tree.note(`unit ${file}`);
    let unit = this.units.get(file);
    if (!unit) {
      unit = new StoredUnit(this.encodedUnit(file));
      this.units.set(file, unit);
    }
    return unit;
  }

  summaryOf(file: string): UnitSummary {
    return unitSummary(this.encodedUnit(file));
  }

  digestOfUnit(file: string): string {
    return this.inputValue(`unit ${file}`);
  }

  forgetUnits(): void {
    this.encoded.clear();
    this.units.clear();
  }

  forgetAll(): void {
    this.forgetUnits();
    this.inputValues.clear();
    this.dependencies.forgetInputs();
    this.frontEnds.forget();
  }

  private inputValue(key: string): string {
    let value = this.inputValues.get(key);
    if (value === undefined) {
      // Tracked apart, so that whoever is running does not come to depend on it.
      value = this.dependencies.track(() => this.answer(key)).value;
      if (value.length > 8 * DIGEST_LENGTH) value = digestOf(value);
      this.inputValues.set(key, value);
    }
    return value;
  }

  private answer(key: string): string {
    const kind = key.slice(0, key.indexOf(" "));
    const subject = key.slice(kind.length + 1);
    if (kind === "unit") return unitDigest(this.encodedUnit(subject));
    return kind === "declarations" ? this.declarationsOf(subject) : this.tree.answer(kind, subject);
  }

  /** Only files that have been in a scan's scope are likely to be edited. For others, the whole text stands in. */
  private declarationsOf(file: string): string {
    const name = `declarations ${file}`;
    const textDigest = this.inputValue(`text ${file}`);
    if (!this.snapshot.scope.has(file) && !this.store.has(name)) return textDigest;
    // The entry goes by the text alone, and must not depend on itself.
    const describe = (): string => this.dependencies.track(() => this.frontEnds.declarationsOf(file)).value;
    const compute = (): Computed => ({ bytes: Buffer.from(digestOf(describe())) });
    return this.memo.get(name, textDigest, compute).toString();
  }

  private encodedUnit(file: string): Buffer {
    let bytes = this.encoded.get(file);
    if (!bytes) {
      const context = `${this.inputValue(`text ${file}`)} ${this.catalogue.libraryDigest}`;
      bytes = this.memo.get(`unit ${file}`, context, () => this.lower(file));
      this.encoded.set(file, bytes);
    }
    return bytes;
  }

  private lower(file: string): Computed {
    const source = this.tree.open(file);
    const refusal = "refusal" in source ? source.refusal : this.snapshot.refused.get(file);
    if (refusal !== undefined) return { bytes: encodeUnit(skippedUnit(file, refusal)), failed: true };
    this.filesParsed++;
    try {
      return { bytes: encodeUnit(this.frontEnds.lower(file), "text" in source && source.text.includes(MARK)) };
    } catch (error) {
      // The fault may have left their tables half filled.
      this.frontEnds.forget();
      return { bytes: encodeUnit(skippedUnit(file, describeFault(error))), failed: true };
    }
  }
}
