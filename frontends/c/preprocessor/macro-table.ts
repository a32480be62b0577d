import type { Macro } from "./macro.js";
import type { Name } from "./names.js";

/**
 * Where a definition comes from, which says how far to trust it.
 * - `final`: the prelude's; later directives do not change it
 * - `assumed`: a further configuration's; nor do they change this
 * - `default`: the prelude's guess at the platform
 * - `certain`: a flag, or a directive that every configuration reaches
 * - `guessed`: a directive under a condition on a name that a build might define
 */
export type Standing = "final" | "assumed" | "default" | "certain" | "guessed";

/** A name holds its own latest binding, so that only redefining it allocates. */
export interface Binding {
  /** Undefined after `#undef`. */
  macro: Macro | undefined;
  standing: Standing;
  since: number;
  earlier: Binding | undefined;
}

export const NOW = 0x3fffffff;

let passes = 0;

/**
 * The macros of one pass over a file and its headers, with their history, so that any text can be expanded later
 * as it would have been in its place. Bindings hang on the names: a new table makes the last one unusable.
 */
export class MacroTable {
  readonly pass = ++passes;

  /** The result is good until the name is bound again. */
  bindingAt(name: Name, clock: number): Binding | undefined {
    if (name.pass !== this.pass) return undefined;
    let binding: Binding | undefined = name;
    while (binding && binding.since > clock) binding = binding.earlier;
    return binding;
  }

  bind(name: Name, macro: Macro | undefined, standing: Standing, since: number): void {
    if (name.pass !== this.pass) name.earlier = undefined;
    else if (name.standing === "final" || name.standing === "assumed") return;
    else name.earlier = { macro: name.macro, standing: name.standing, since: name.since, earlier: name.earlier };
    name.pass = this.pass;
    name.macro = macro;
    name.standing = standing;
    name.since = since;
  }
}
