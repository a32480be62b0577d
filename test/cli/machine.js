import { spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, readdirSync } from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";

export const checkout = fileURLToPath(new URL("../..", import.meta.url));

/** Free of what the user's git, npm scripts and terminal would otherwise pass on. */
export const environment = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => !/^(GIT_|GITHUB_|NO_COLOR|FORCE_COLOR|npm_(package|lifecycle|config_local_prefix))/.test(name),
    ),
  ),
  GIT_CONFIG_GLOBAL: "/dev/null",
  GIT_CONFIG_NOSYSTEM: "1",
  GIT_AUTHOR_NAME: "test",
  GIT_AUTHOR_EMAIL: "test@example.invalid",
  GIT_COMMITTER_NAME: "test",
  GIT_COMMITTER_EMAIL: "test@example.invalid",
  npm_config_prefer_offline: "true",
  npm_config_audit: "false",
};

export function has(tool) {
  return (process.env.PATH ?? "").split(path.delimiter).some((directory) => existsSync(path.join(directory, tool)));
}

export function run(command, words, { env, ...options } = {}) {
  const result = spawnSync(command, words, { encoding: "utf8", env: { ...environment, ...env }, ...options });
  if (result.error) throw result.error;
  return { status: result.status, stdout: result.stdout, stderr: result.stderr };
}

/** Runs a step that is not under test, and gives its output. */
export function mustRun(command, words, options) {
  const { status, stdout, stderr } = run(command, words, options);
  if (status !== 0) throw new Error(`${command} ${words.join(" ")} gave status ${status}:\n${stdout}${stderr}`);
  return stdout;
}

/** What a fresh clone would hold, uncommitted work included. */
export function copyCheckout(target) {
  mkdirSync(target, { recursive: true });
  for (const name of readdirSync(checkout)) {
    if ([".git", "node_modules", "dist", "test"].includes(name)) continue;
    const filter = (file) => path.basename(file) !== ".varan-cache";
    cpSync(path.join(checkout, name), path.join(target, name), { recursive: true, filter });
  }
  return target;
}

export function commitAll(cwd) {
  if (!existsSync(path.join(cwd, ".git"))) mustRun("git", ["init", "--quiet", "--initial-branch=main"], { cwd });
  mustRun("git", ["add", "--all"], { cwd });
  mustRun("git", ["commit", "--quiet", "--no-verify", "--message=change"], { cwd });
  return mustRun("git", ["rev-parse", "HEAD"], { cwd }).trim();
}
