import path from "node:path";
import { readSourceFile } from "../discovery/source-file.js";

/** The text of a project's file; undefined for one that cannot be read, which the engine has named already. */
export type ReadSource = (file: string) => string | undefined;

export function sourcesIn(root: string): ReadSource {
  return (file) => {
    const source = readSourceFile(path.join(root, file));
    return "text" in source ? source.text : undefined;
  };
}
