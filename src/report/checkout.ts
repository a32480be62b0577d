import { existsSync } from "node:fs";
import path from "node:path";

/** The directory that paths sent to GitHub are relative to, and a project file's path from there. */
export interface Checkout {
  directory: string;
  pathOf(file: string): string;
}

function enclosingCheckout(root: string, workspace: string): string {
  for (let directory = root; directory !== path.dirname(directory); directory = path.dirname(directory)) {
    if (directory === workspace || existsSync(path.join(directory, ".git"))) return directory;
  }
  return root;
}

/** GitHub looks files up from the top of the repository, so in a workflow a root that lies deeper is no use to it. */
export function checkoutOf(root: string): Checkout {
  const workspace = process.env.GITHUB_WORKSPACE;
  const directory = workspace ? enclosingCheckout(root, path.resolve(workspace)) : root;
  const prefix = path.relative(directory, root).replaceAll(path.sep, "/");
  return { directory, pathOf: (file: string): string => path.posix.join(prefix, file) };
}
