import { randomUUID } from "node:crypto";
import path from "node:path";
import type { Library } from "../../program/library-model.js";
import { languageOf } from "../../project/language.js";
import { leavesRoot, projectPath } from "../../project/paths.js";
import type { CompileFlags } from "../../project/project.js";
import { buildIdentity } from "../cache/build-identity.js";
import { Store, type StoreLocation } from "../cache/store.js";
import { readCompileCommands } from "../discovery/compile-commands.js";
import type { Inventory } from "../discovery/discover.js";
import { FileIndex } from "../index/file-index.js";
import { buildKeyTable } from "../index/key-table.js";
import type { EngineRequest } from "../scan-types.js";
import type { Snapshot } from "./snapshot.js";

/** Gathers what a snapshot holds. The caller adds the index's stale files, on as many threads as it likes. */
export class Survey {
  readonly index: FileIndex;
  private readonly build: string | undefined;
  private readonly compileCommands: Snapshot["compileCommands"];

  constructor(
    private readonly request: EngineRequest,
    private readonly inventory: Inventory,
    library: Library,
    private readonly store: StoreLocation,
  ) {
    const { root, copyOf = root, compileCommands, cacheDirectory } = request;
    this.compileCommands = compileCommands === undefined ? new Map() : readCompileCommands(compileCommands, copyOf);
    if (compileCommands !== undefined && !inventory.files.some((file) => this.compileCommands.has(file))) {
      inventory.warnings.push(`'${compileCommands}' names no C file of this project, so it has no effect`);
    }
    this.build = cacheDirectory === undefined ? undefined : buildIdentity();
    // A copy's index is of no use to the project, and must not push the project's own out of the store.
    const name = `${root === copyOf ? "index" : "index of a copy"} ${[...new Set(inventory.sources.map(languageOf))].sort()}`;
    const context = JSON.stringify([this.build, root, library.reentrantMarkers]);
    this.index = new FileIndex(root, inventory.sources, new Store(store), name, context);
  }

  finish(): Snapshot {
    this.index.save();
    const { files, scope, sources, ignored } = this.inventory;
    const entries = sources.map((file) => this.index.entries.get(file));
    return {
      id: randomUUID(),
      root: this.request.root,
      files,
      scope: new Set(scope),
      sources,
      digests: entries.map((entry) => entry?.digest ?? ""),
      ignored: sources.map((file) => ignored.has(file)),
      keys: buildKeyTable(entries.map((entry) => entry?.keys ?? new Int32Array())),
      flags: this.seenFromRoot(this.request.flags),
      compileCommands: new Map([...this.compileCommands].map(([file, flags]) => [file, this.seenFromRoot(flags)])),
      store: this.store,
      build: this.build,
      refused: new Map(),
    };
  }

  /** Include directories outside a project stay where they are when it is copied. */
  private seenFromRoot(flags: CompileFlags): CompileFlags {
    const { root, copyOf } = this.request;
    if (copyOf === undefined) return flags;
    const includeDirectories = flags.includeDirectories.map((directory) =>
      leavesRoot(directory) ? projectPath(root, path.resolve(copyOf, directory)) : directory,
    );
    return { ...flags, includeDirectories };
  }
}
