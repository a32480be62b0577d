import type { Unit } from "../../src/ir/ir.js";
import type { CompileFlags, FrontEnd, SourceTree } from "../../src/project/project.js";
import { HeaderSearch } from "./preprocessor/header-search.js";
import { SourceStore } from "./preprocessor/source-store.js";
import { emptyUnit, UnitBuilder } from "./unit-builder.js";

export function createCFrontEnd(
  tree: SourceTree,
  options: { flagsFor(file: string): CompileFlags; isModelled(name: string): boolean },
): FrontEnd {
  let search: HeaderSearch | undefined;
  return {
    lower(file: string): Unit {
      const flags = options.flagsFor(file);

      const store =
        search && !search.store.isFull ? search.store : new SourceStore(tree, (name) => options.isModelled(name));
      search = new HeaderSearch(store, file, flags.includeDirectories, search);
      const source = store.read(file);
      if (!source)
        return {
          ...emptyUnit(file, 0),
          problems: [{ file, line: 1, message: "file skipped: it cannot be read as text" }],
        };
      const unit = new UnitBuilder(source, search, flags).build();
      source.unbind();
      return unit;
    },
  };
}
