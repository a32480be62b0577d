import path from "node:path";

/** `target` as the project names it: relative to the root, with `/`. The root itself is the empty string. */
export function projectPath(root: string, target: string): string {
  return path.relative(root, target).split(path.sep).join("/");
}

export function leavesRoot(file: string): boolean {
  return file === ".." || file.startsWith("../") || path.isAbsolute(file);
}

/** The directory of a project path; the empty string at the top. */
export function parentOf(file: string): string {
  return file.slice(0, Math.max(0, file.lastIndexOf("/")));
}

export function childOf(directory: string, name: string): string {
  return directory === "" ? name : `${directory}/${name}`;
}
