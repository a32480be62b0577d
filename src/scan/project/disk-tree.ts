import path from "node:path";
import { Dependencies } from "../../project/dependencies.js";
import { groupBy } from "../../project/group-by.js";
import type { CompileFlags, SourceTree } from "../../project/project.js";
import { readSourceFile, type SourceFile } from "../discovery/source-file.js";
import { lookUp } from "../index/key-table.js";
import { FlagTable } from "./flag-table.js";
import type { Snapshot } from "./snapshot.js";

function groupByBaseName(files: readonly string[]): Map<string, string[]> {
  return groupBy(files, (file) => file.slice(file.lastIndexOf("/") + 1));
}

/** The files on disk. An input's key is a word for the kind of question, a space, and what was asked about. */
export class DiskTree implements SourceTree {
  readonly dependencies = new Dependencies();
  /** A file was read whose content is not the snapshot's, so nothing computed from now on may be cached. */
  hasChanged = false;
  private readonly digests: Map<string, string>;
  private readonly flags: FlagTable;
  /** Lowering a file asks for it several times in a row. */
  private latest: { file: string; source: SourceFile } | undefined;
  private byBaseName: Map<string, string[]> | undefined;

  constructor(private readonly snapshot: Snapshot) {
    this.digests = new Map(snapshot.sources.map((file, index) => [file, snapshot.digests[index]]));
    this.flags = new FlagTable(snapshot.flags, snapshot.compileCommands);
  }

  read(file: string): string | undefined {
    const source = this.open(file);
    return "text" in source ? source.text : undefined;
  }

  readDeclarations(file: string): string | undefined {
    this.note(`declarations ${file}`);
    return this.dependencies.track(() => this.read(file)).value;
  }

  open(file: string): SourceFile {
    this.note(`text ${file}`);
    if (this.latest?.file === file) return this.latest.source;
    const source = readSourceFile(path.resolve(this.snapshot.root, file));
    this.latest = { file, source };
    if (!this.digests.has(file)) this.digests.set(file, source.digest);
    else if (this.digests.get(file) !== source.digest) this.hasChanged = true;
    return source;
  }

  filesNamed(baseName: string): readonly string[] {
    this.note(`named ${baseName}`);
    this.byBaseName ??= groupByBaseName(this.snapshot.files);
    return this.byBaseName.get(baseName) ?? [];
  }

  /** Ignored files count only where no other will do: they may be generated sources, but also a build's copies. */
  filesProviding(key: string): readonly string[] {
    this.note(`providing ${key}`);
    const { keys, ignored, sources } = this.snapshot;
    const all = lookUp(keys, key);
    const preferred = all.filter((index) => !ignored[index]);
    return (preferred.length > 0 ? preferred : all).map((index) => sources[index]);
  }

  flagsFor(file: string): CompileFlags {
    this.note(`flags ${file}`);
    return this.flags.flagsFor(file);
  }

  /** Only entries that outlive the scan record their inputs. */
  note(key: string): void {
    if (this.snapshot.build !== undefined) this.dependencies.note(key);
  }

  /** Stands for today's answer to a question that was noted. */
  answer(kind: string, subject: string): string {
    switch (kind) {
      case "named":
        return this.filesNamed(subject).join("\0");
      case "providing":
        return this.filesProviding(subject).join("\0");
      case "flags":
        return JSON.stringify(this.flagsFor(subject));
      default:
        return this.digests.get(subject) ?? this.open(subject).digest;
    }
  }
}
