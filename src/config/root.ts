import { existsSync, realpathSync, statSync } from "node:fs";
import path from "node:path";
import { describeFailure } from "../project/file-faults.js";
import { leavesRoot, projectPath } from "../project/paths.js";
import { UserError } from "../project/user-error.js";

export const CONFIG_NAME = "varan.yaml";

interface Target {
  given: string;
  /** Free of symbolic links, but for a file's own name. */
  absolute: string;
  directory: string;
}

export function isWithin(directory: string, target: string): boolean {
  return !leavesRoot(projectPath(directory, target));
}

function locate(given: string, complaint: string): Target {
  try {
    const isDirectory = statSync(given).isDirectory();
    const directory = realpathSync(isDirectory ? given : path.dirname(given));
    return { given, absolute: isDirectory ? directory : path.join(directory, path.basename(given)), directory };
  } catch (error) {
    throw new UserError(`${complaint} ${given || "''"}: ${describeFailure(error)}`);
  }
}

function nearestRoot(targets: Target[]): string {
  let common = targets[0].directory;
  for (const { directory } of targets) {
    while (!isWithin(common, directory) && common !== path.dirname(common)) common = path.dirname(common);
  }
  for (let directory = common; ; directory = path.dirname(directory)) {
    if ([CONFIG_NAME, ".git"].some((mark) => existsSync(path.join(directory, mark)))) return directory;
    if (directory === path.dirname(directory)) return common;
  }
}

function placeIn(root: Target, { given, absolute }: Target): string {
  if (isWithin(root.absolute, absolute)) return absolute;
  // A link inside the project may lead out of it.
  if (isWithin(root.given, given)) return path.join(root.absolute, path.relative(root.given, given));
  throw new UserError(`cannot scan ${given}: it lies outside the root, ${root.given}`);
}

/** The project's root and the paths to report on, all absolute and known to exist. */
export function locateProject(paths: string[], givenRoot: string | undefined): { root: string; paths: string[] } {
  const targets = (paths.length > 0 ? paths : ["."]).map((given) => locate(given, "cannot scan"));
  const root = locate(givenRoot ?? nearestRoot(targets), "cannot use the root");
  if (root.absolute !== root.directory) throw new UserError(`cannot use the root ${givenRoot}: it is not a directory`);
  if (paths.length === 0 && !isWithin(root.absolute, targets[0].absolute)) {
    return { root: root.absolute, paths: [root.absolute] };
  }
  return { root: root.absolute, paths: [...new Set(targets.map((target) => placeIn(root, target)))] };
}
