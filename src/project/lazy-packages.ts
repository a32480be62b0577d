import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import type * as Yaml from "yaml";
import type * as Zod from "zod";
import { packageRoot } from "./installation.js";

interface LazyPackages {
  yaml: typeof Yaml;
  zod: typeof Zod;
}

const loaded: Partial<LazyPackages> = {};

/** A package that most runs never need, loaded on first use and without `await`. The build makes one file of each. */
export function lazyPackage<Name extends keyof LazyPackages>(name: Name): LazyPackages[Name] {
  if (!loaded[name]) {
    const bundle = path.join(packageRoot, "dist", `${name}.cjs`);
    loaded[name] = createRequire(import.meta.url)(existsSync(bundle) ? bundle : name);
  }
  return loaded[name] as LazyPackages[Name];
}
