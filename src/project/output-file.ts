import fs from "node:fs";
import path from "node:path";
import { describeFailure } from "./file-faults.js";
import { UserError } from "./user-error.js";

function attempt(file: string, write: () => void): void {
  try {
    write();
  } catch (error) {
    const missing = (error as NodeJS.ErrnoException).code === "ENOENT" && !fs.existsSync(path.dirname(file));
    throw new UserError(`cannot write ${file}: ${missing ? "its directory does not exist" : describeFailure(error)}`);
  }
}

function draftOf(file: string): string {
  return path.join(path.dirname(file), `.varan-${process.pid}.tmp`);
}

/** Fails now if `writeOutputFile` would fail later, and changes nothing. */
export function checkWritable(file: string): void {
  attempt(file, () => {
    const existing = fs.statSync(file, { throwIfNoEntry: false });
    if (existing?.isDirectory() || file.endsWith(path.sep)) throw new Error("it is a directory");
    if (existing) fs.accessSync(file, fs.constants.W_OK);
    if (existing && !fs.lstatSync(file).isFile()) return;
    fs.writeFileSync(draftOf(file), "");
    fs.rmSync(draftOf(file));
  });
}

/** Replaces a file in one step, so that a killed run leaves the old content or the new. A device is written to. */
export function writeOutputFile(file: string, text: string): void {
  attempt(file, () => {
    const existing = fs.statSync(file, { throwIfNoEntry: false });
    // `/dev/stdout` leads to a regular file when the shell redirects it, and that file must stay in place.
    if (existing && (!existing.isFile() || /^\/dev\/(std|fd\/)/.test(file))) return fs.appendFileSync(file, text);
    const target = existing ? fs.realpathSync(file) : file;
    try {
      fs.writeFileSync(draftOf(target), text, { mode: existing?.mode, flush: true });
      fs.renameSync(draftOf(target), target);
    } finally {
      fs.rmSync(draftOf(target), { force: true });
    }
  });
}
