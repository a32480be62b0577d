// Builds dist/, after installing what that needs. With --types it also writes the library's declarations.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { installPackages, readJson, unlinkTemporaryClone } from "./install.js";

const FOR_NODE = { platform: "node", target: "node20" };

/** Gives the files that went in. */
async function bundle(options) {
  const { build } = await import("esbuild");
  const { metafile } = await build({ outdir: "dist", bundle: true, metafile: true, logLevel: "warning", ...options });
  return Object.keys(metafile.inputs);
}

/** Development dependencies that the sources import are bundled, since one file loads much faster than hundreds. */
async function bundleEverything(external) {
  const plugins = [(await import("./rewrite/rewriter.js")).rewritePlugin()];
  const asScript = {
    ...FOR_NODE,
    outExtension: { ".js": ".cjs" },
    external,
    plugins,
    define: { "import.meta.url": "bundleUrl" },
    supported: { "dynamic-import": false },
  };
  const client = "src/report/html/client";
  return Promise.all([
    // The command line, as the one script that start.js runs.
    bundle({
      ...asScript,
      entryPoints: { "cli/main": "src/cli/main.ts" },
      banner: { js: "(function (require, bundleUrl) {" },
      footer: { js: "})" },
    }),
    // In one piece, since V8 calls a function of another module more slowly. A script spares each thread the loader.
    bundle({
      ...asScript,
      entryPoints: { worker: "src/scan/worker.ts" },
      banner: { js: '"use strict";\nconst bundleUrl = require("node:url").pathToFileURL(__filename).href;' },
    }),
    bundle({
      ...FOR_NODE,
      entryPoints: { index: "src/index.ts", precompile: "src/rules/catalogue/precompile.ts" },
      format: "esm",
      splitting: true,
      external,
      plugins,
      // Bundled CommonJS packages require Node's own modules.
      banner: {
        js: 'import { createRequire as requireFrom } from "node:module";\nconst require = requireFrom(import.meta.url);',
      },
    }),
    // What src/project/lazy-packages.ts loads.
    bundle({ ...FOR_NODE, entryPoints: { yaml: "yaml", zod: "zod" }, outExtension: { ".js": ".cjs" }, minify: true }),
    // What goes inside every HTML report.
    bundle({
      entryPoints: { "report-script": `${client}/main.ts`, "report-style": `${client}/style.css` },
      minify: true,
      target: "es2022",
    }),
  ]);
}

/** Validates the built-in rules and models, and stores them in the form that loads fastest. */
async function precompileCatalogue() {
  await import("../dist/precompile.js");
  rmSync("dist/precompile.js");
}

/** A script of one byte a character loads faster. esbuild escapes all but regular expressions. */
function escapeToAscii(file) {
  const escaped = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  writeFileSync(file, readFileSync(file, "utf8").replace(/[\u0080-\uffff]/g, escaped));
}

/** Spares each scan the reading of all the code, to tell whether a cache is of this build. */
function writeCodeDigest() {
  const hash = createHash("sha256");
  for (const file of readdirSync("dist").sort()) if (/\.c?js$/.test(file)) hash.update(readFileSync(`dist/${file}`));
  writeFileSync("dist/code-digest.txt", hash.digest("hex"));
}

/** It only saves time, so its outcome does not matter. */
function warmUp() {
  const scan = ["scan", "fixtures/demo", "--jobs", "1", "--cache-dir", "dist/warm-up"];
  spawnSync(process.execPath, ["bin/warm-up.js", ...scan], { stdio: "ignore" });
  rmSync("dist/warm-up", { recursive: true, force: true });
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

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
const manifest = readJson("package.json");
installPackages(manifest);
unlinkTemporaryClone();
rmSync("dist", { recursive: true, force: true });
writeLicenses((await bundleEverything(Object.keys(manifest.dependencies))).flat());
await precompileCatalogue();
for (const script of ["dist/cli/main.cjs", "dist/worker.cjs"]) escapeToAscii(script);
writeCodeDigest();
warmUp();
if (process.argv.includes("--types")) (await import("./declarations.js")).writeDeclarations("src/index.ts");
