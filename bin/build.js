import { existsSync, rmSync } from "node:fs";
import { build } from "esbuild";

const entries = { cli: "src/cli/main.ts", worker: "src/scan/worker.ts", index: "src/index.ts" };

rmSync("dist", { recursive: true, force: true });
await build({
  entryPoints: Object.fromEntries(Object.entries(entries).filter(([, file]) => existsSync(file))),
  outdir: "dist",
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "node",
  target: "node20",
  packages: "external",
  logLevel: "warning",
});
