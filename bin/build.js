// Builds dist/, after installing what that needs. With --types it also writes the library's declarations.
import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { installPackages, readJson, unlinkTemporaryClone } from "./install.js";

const entries = {
  cli: "src/cli/main.ts",
  worker: "src/scan/worker.ts",
  index: "src/index.ts",
  precompile: "src/rules/catalogue/precompile.ts",
};

/** Development dependencies that the sources import are bundled, since one file loads much faster than hundreds. */
async function bundle(external) {
  const { build } = await import("esbuild");
  const { metafile } = await build({
    entryPoints: Object.fromEntries(Object.entries(entries).filter(([, file]) => existsSync(file))),
    outdir: "dist",
    bundle: true,
    splitting: true,
    format: "esm",
    platform: "node",
    target: "node20",
    external,
    // Bundled CommonJS packages require Node's own modules.
    banner: {
      js: 'import { createRequire as requireFrom } from "node:module";\nconst require = requireFrom(import.meta.url);',
    },
    metafile: true,
    logLevel: "warning",
  });
  return Object.keys(metafile.inputs);
}

/** What src/project/lazy-packages.ts loads. */
async function bundleLazyPackages() {
  const { build } = await import("esbuild");
  const { metafile } = await build({
    entryPoints: { yaml: "yaml", zod: "zod" },
    outdir: "dist",
    outExtension: { ".js": ".cjs" },
    bundle: true,
    minify: true,
    platform: "node",
    target: "node20",
    metafile: true,
    logLevel: "warning",
  });
  return Object.keys(metafile.inputs);
}

/** Validates the built-in rules and models, and stores them in the form that loads fastest. */
async function precompileCatalogue() {
  await import("../dist/precompile.js");
  rmSync("dist/precompile.js");
}

/** The script and the style that go inside every HTML report. */
async function bundleReportPage() {
  const { build } = await import("esbuild");
  const client = "src/report/html/client";
  const entryPoints = { "report-script": `${client}/main.ts`, "report-style": `${client}/style.css` };
  await build({ entryPoints, outdir: "dist", bundle: true, minify: true, target: "es2022", logLevel: "warning" });
}

function writeLicenses(inputs) {
  const directories = new Set(inputs.flatMap((file) => file.match(/^.*node_modules\/(?:@[^/]+\/)?[^/]+/) ?? []));
  const notices = [...directories].sort().map((directory) => {
    const { name, license } = readJson(`${directory}/package.json`);
    const file = readdirSync(directory).find((entry) => /^licen[cs]e/i.test(entry));
    return `${name}\n\n${file ? readFileSync(`${directory}/${file}`, "utf8") : license}`;
  });
  writeFileSync("dist/third-party-licenses.txt", notices.join("\n\n"));
}

function writeDeclarations() {
  const options = "--declaration --emitDeclarationOnly --noCheck --rootDir . --outDir dist/types".split(" ");
  execFileSync(process.execPath, ["node_modules/typescript/bin/tsc", ...options], { stdio: ["ignore", 2, 2] });
}

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
const manifest = readJson("package.json");
installPackages(manifest);
unlinkTemporaryClone();
rmSync("dist", { recursive: true, force: true });
writeLicenses([...(await bundle(Object.keys(manifest.dependencies))), ...(await bundleLazyPackages())]);
await precompileCatalogue();
await bundleReportPage();
if (process.argv.includes("--types")) writeDeclarations();
