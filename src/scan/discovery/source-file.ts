import { closeSync, constants, fstatSync, openSync, readSync } from "node:fs";
import { decodeText } from "../../project/decode.js";
import { digestOf } from "../../project/digest.js";
import { describeFailure } from "../../project/file-faults.js";

const LARGEST_FILE_MIB = 32;

export type SourceFile = { digest: string } & ({ text: string } | { refusal: string });

/** Getting fresh memory for each file would cost more than reading it. */
const scratch = Buffer.allocUnsafeSlow(2 ** 20);

function refused(refusal: string): SourceFile {
  return { refusal, digest: digestOf(`\0${refusal}`) };
}

function readOpened(descriptor: number): SourceFile {
  const stats = fstatSync(descriptor);
  if (!stats.isFile()) return refused("it is not a regular file");
  if (stats.size > LARGEST_FILE_MIB * 2 ** 20) return refused(`it is larger than ${LARGEST_FILE_MIB} MiB`);
  const buffer = stats.size <= scratch.length ? scratch : Buffer.allocUnsafe(stats.size);
  let length = 0;
  for (let count = 1; count > 0 && length < stats.size; length += count) {
    count = readSync(descriptor, buffer, length, stats.size - length, null);
  }
  const bytes = buffer.subarray(0, length);
  const text = decodeText(bytes);
  return text === undefined ? refused("it holds binary data") : { text, digest: digestOf(bytes) };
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
    return refused(`it cannot be read (${describeFailure(error)})`);
  }
}
