import type { ValuePath } from "../../project/schema-faults.js";
import type { UserError } from "../../project/user-error.js";
import type { Position, YamlFile } from "../../project/yaml-file.js";

/** A place in a YAML file, which follows the compiler down into the values. */
export class Site {
  constructor(
    private readonly file: YamlFile<unknown>,
    private readonly path: ValuePath = [],
    private readonly isKey = false,
  ) {}

  at(...steps: ValuePath): Site {
    return new Site(this.file, [...this.path, ...steps]);
  }

  /** The key itself, where `at` gives its value. */
  key(name: string): Site {
    return new Site(this.file, [...this.path, name], true);
  }

  /** The items of a key that takes one value or a list, each with its place. */
  items<T>(key: string, written: T | T[] | undefined): [T, Site][] {
    if (written === undefined) return [];
    if (!Array.isArray(written)) return [[written, this.at(key)]];
    return written.map((item, index) => [item, this.at(key, index)]);
  }

  error(message: string, offset?: number): UserError {
    return this.isKey ? this.file.errorAtKey(this.path, message) : this.file.errorAt(this.path, message, offset);
  }

  position(): Position {
    return this.file.positionOf(this.path);
  }
}
