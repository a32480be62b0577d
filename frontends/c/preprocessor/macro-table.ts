import type { Macro } from "./macro.js";
import type { Name } from "./names.js";

/**
 * Where a definition comes from, which says how far to trust it.
 * - `final`: the prelude's, or a further configuration's assumption; later directives do not change it
 * - `default`: the prelude's guess at the platform
 * - `certain`: a flag, or a directive that every configuration reaches
 * - `guessed`: a directive under a condition on a name that a build might define
 */
export type Standing = "final" | "default" | "certain" | "guessed";

export interface Binding {
  /** Undefined after `#undef`. */
  readonly macro: Macro | undefined;
  readonly standing: Standing;
  readonly pass: number;
  readonly since: number;
  readonly earlier: Binding | undefined;
}

export const NOW = 0x3fffffff;

let passes = 0;

/**
 * The macros of one pass over a file and its headers, with their history, so that any text can be expanded later
 * as it would have been in its place. Bindings hang on the names: a new table makes the last one unusable.
 */
export class MacroTable {
  readonly pass = ++passes;

  bindingAt(name: Name, clock: number): Binding | undefined {
    let { binding } = name;
    if (binding?.pass !== this.pass) return undefined;
    while (binding && binding.since > clock) binding = binding.earlier;
    return binding;
  }

  bind(name: Name, macro: Macro | undefined, standing: Standing, since: number): void {
    const earlier = name.binding?.pass === this.pass ? name.binding : undefined;
    if (earlier?.standing !== "final") name.binding = { macro, standing, pass: this.pass, since, earlier };
  }
}
