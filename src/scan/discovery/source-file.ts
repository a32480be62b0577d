import { closeSync, constants, fstatSync, openSync, readFileSync } from "node:fs";
import { getSystemErrorMap } from "node:util";
import { decodeText } from "../../project/decode.js";

const LARGEST_FILE_MIB = 32;

export type SourceFile = { bytes: Buffer; text: string } | { refusal: string };

/** The operating system's words for a failed file operation, without Node's code and path. */
export function describeFailure(error: unknown): string {
  const { errno, message } = error as NodeJS.ErrnoException;
  return getSystemErrorMap().get(errno ?? 0)?.[1] ?? message;
}

function readOpened(descriptor: number): SourceFile {
  const stats = fstatSync(descriptor);
  if (!stats.isFile()) return { refusal: "it is not a regular file" };
  if (stats.size > LARGEST_FILE_MIB * 2 ** 20) return { refusal: `it is larger than ${LARGEST_FILE_MIB} MiB` };
  const bytes = readFileSync(descriptor);
  const text = decodeText(bytes);
  return text === undefined ? { refusal: "it holds binary data" } : { bytes, text };
}

/** Reads and decodes a file, or says why not. */
export function readSourceFile(absolutePath: string): SourceFile {
  try {
    // Opening a named pipe would otherwise wait for a writer.
    const descriptor = openSync(absolutePath, constants.O_RDONLY | constants.O_NONBLOCK);
    try {
      return readOpened(descriptor);
    } finally {
      closeSync(descriptor);
    }
  } catch (error) {
    return { refusal: `it cannot be read (${describeFailure(error)})` };
  }
}
