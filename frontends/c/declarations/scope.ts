import type { Name } from "../preprocessor/names.js";
import { type CType, RecordType } from "./types.js";

/** What an ordinary identifier stands for. */
export type Entity =
  | { kind: "typedef"; type: CType }
  /** An enumerator. Its value is unknown when it depends on a missing header. */
  | { kind: "constant"; type: CType; constant: bigint | undefined }
  | VariableEntity
  | FunctionEntity;

export interface VariableEntity {
  kind: "variable";
  type: CType;
  /** The value of a `const` integer. */
  constant: bigint | undefined;
  volatile: boolean;
  /** Its identity in the project, if it is not automatic. */
  key: string | undefined;
}

/** What all the declarations of a function say of it. */
export interface FunctionEntity {
  kind: "function";
  type: CType;
  isStatic: boolean;
  hasBody: boolean;
  noReturn: boolean;
  returnsTwice: boolean;
  /** Positions that must not be null; `all` means every pointer. */
  nonNull: number[] | "all";
  annotations: string[];
}

export class Scope {
  private entities: Map<Name, Entity> | undefined = undefined;
  private tags: Map<Name, RecordType> | undefined = undefined;
  readonly file: FileScope;

  constructor(private readonly parent: Scope | undefined) {
    this.file = parent ? parent.file : (this as Scope as FileScope);
  }

  lookup(name: Name): Entity | undefined {
    let scope: Scope = this;
    for (; scope.parent; scope = scope.parent) {
      const entity = scope.entities?.get(name);
      if (entity) return entity;
    }
    const entity = scope.entities?.get(name);
    if (entity || !name.mentions) return entity;
    this.file.headers?.readOrdinary(name);
    return scope.entities?.get(name);
  }

  isTypedef(name: Name | undefined): boolean {
    return name !== undefined && this.lookup(name)?.kind === "typedef";
  }

  declare(name: Name, entity: Entity): void {
    this.entities ??= new Map();
    this.entities.set(name, entity);
  }

  /** The struct or union that a tag refers to here. */
  record(kind: RecordType["kind"], tag: Name): RecordType {
    for (let scope: Scope | undefined = this; scope; scope = scope.parent) {
      const record = scope.tags?.get(tag);
      if (record) return record;
    }
    const record = this.file.ownRecord(kind, tag);
    const findBody = (): void => this.file.headers?.readTag(tag, record);
    record.findBody = findBody;
    return record;
  }

  /** The struct or union that a definition in this scope completes. */
  ownRecord(kind: RecordType["kind"], tag: Name): RecordType {
    this.tags ??= new Map();
    const record = this.tags.get(tag) ?? new RecordType(kind, tag.text);
    this.tags.set(tag, record);
    return record;
  }
}

/** Reads into the file's scope what its headers declare under a name, when that is first looked up. */
export interface HeaderReader {
  readOrdinary(name: Name): void;
  readTag(tag: Name, record: RecordType): void;
}

export class FileScope extends Scope {
  headers: HeaderReader | undefined = undefined;
  /** Undeclared names that have been used as types. */
  readonly presumedTypes = new Set<Name>();
  /** How deep the readers of declarations and constants are, which call each other. */
  depth = 0;

  constructor() {
    super(undefined);
  }
}
