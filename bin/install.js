import { spawnSync } from "node:child_process";
import { cpSync, existsSync, lstatSync, readFileSync, realpathSync, unlinkSync } from "node:fs";
import path from "node:path";

export function readJson(file) {
  return JSON.parse(readFileSync(file, "utf8"));
}

function npm(...words) {
  // Everything goes to standard error: pre-commit takes the whole output of `npm pack` for a file name.
  const { status } = spawnSync(`npm ${words.join(" ")}`, { shell: true, stdio: ["ignore", 2, 2] });
  if (status === 0) return;
  console.error(`error: 'npm ${words[0]}' failed, so varan cannot be built`);
  process.exit(2);
}

/**
 * Installs the packages that are missing or outdated. They are missing on a fresh clone, and also when npm prepares
 * a git URL for a global install, where it passes `--global` and `--omit` on to its scripts.
 */
export function installPackages({ dependencies, devDependencies }) {
  const locked = readJson("package-lock.json").packages;
  const isCurrent = (name) => {
    const manifest = `node_modules/${name}/package.json`;
    return existsSync(manifest) && readJson(manifest).version === locked[`node_modules/${name}`]?.version;
  };
  if (Object.keys({ ...dependencies, ...devDependencies }).every(isCurrent)) return;

  console.error("Installing the packages that varan needs...");
  const here = "--global=false --location=project --dry-run=false";
  npm("install", here, "--include=dev --include=optional --ignore-scripts --no-save --no-audit --no-fund");
  // Compiles the parsers on a platform for which they ship no binary.
  npm("rebuild", here, ...Object.keys(dependencies));
}

/**
 * Mends `npm install --global GIT_URL`. To prepare its temporary clone, npm runs a second install, which inherits
 * `--global` and replaces the half-installed package by a link to the clone, just before the clone is deleted.
 */
export function unlinkTemporaryClone() {
  const { npm_config_global_prefix: prefix, _PACOTE_NO_PREPARE_: inSecondInstall } = process.env;
  if (!prefix || inSecondInstall || !path.basename(process.cwd()).startsWith("git-clone")) return;
  const installed = path.join(prefix, process.platform === "win32" ? "" : "lib", "node_modules", "varan");
  if (!existsSync(installed) || !lstatSync(installed).isSymbolicLink()) return;
  if (realpathSync(installed) !== realpathSync(".")) return;
  unlinkSync(installed);
  for (const [directory, { dev }] of Object.entries(readJson("package-lock.json").packages)) {
    if (directory && !dev && existsSync(directory))
      cpSync(directory, path.join(installed, directory), { recursive: true });
  }
}
