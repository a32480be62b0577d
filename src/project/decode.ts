import { isAscii, isUtf8 } from "node:buffer";
import { decodeLegacy } from "./legacy-encodings.js";

/** How much of a file is looked at to tell UTF-16 from binary data. */
const SAMPLE_BYTES = 4096;

function startsWith(bytes: Buffer, ...mark: number[]): boolean {
  return mark.every((byte, index) => bytes[index] === byte);
}

function decodeUtf16(bytes: Buffer, bigEndian: boolean): string {
  const whole = bytes.subarray(0, bytes.length & ~1);
  return (bigEndian ? Buffer.from(whole).swap16() : whole).toString("utf16le");
}

function decodeUtf32(bytes: Buffer, bigEndian: boolean): string {
  let text = "";
  for (let offset = 0; offset + 4 <= bytes.length; offset += 4) {
    const code = bigEndian ? bytes.readUInt32BE(offset) : bytes.readUInt32LE(offset);
    text += String.fromCodePoint(code <= 0x10ffff ? code : 0xfffd);
  }
  return text;
}

/** Source code is mostly ASCII, so in UTF-16 without a mark every other byte tends to be zero. */
function decodeUnmarkedUtf16(bytes: Buffer): string | undefined {
  const pairs = Math.min(bytes.length, SAMPLE_BYTES) >> 1;
  let lowFirst = 0;
  let highFirst = 0;
  for (let pair = 0; pair < pairs; pair++) {
    if (bytes[2 * pair + 1] === 0) lowFirst++;
    if (bytes[2 * pair] === 0) highFirst++;
  }
  if (Math.max(lowFirst, highFirst) * 2 <= pairs) return undefined;
  return decodeUtf16(bytes, highFirst > lowFirst);
}

function decodeCharacters(bytes: Buffer): string | undefined {
  if (startsWith(bytes, 0xff, 0xfe, 0, 0)) return decodeUtf32(bytes.subarray(4), false);
  if (startsWith(bytes, 0, 0, 0xfe, 0xff)) return decodeUtf32(bytes.subarray(4), true);
  if (startsWith(bytes, 0xff, 0xfe)) return decodeUtf16(bytes.subarray(2), false);
  if (startsWith(bytes, 0xfe, 0xff)) return decodeUtf16(bytes.subarray(2), true);
  if (bytes.includes(0)) return decodeUnmarkedUtf16(bytes);
  if (startsWith(bytes, 0xef, 0xbb, 0xbf)) return bytes.toString("utf8", 3);
  if (isAscii(bytes)) return bytes.toString("latin1");
  return isUtf8(bytes) ? bytes.toString("utf8") : decodeLegacy(bytes);
}

/** A file's text with `\n` line ends and no byte-order mark, whatever it was saved as. Undefined for binary data. */
export function decodeText(bytes: Uint8Array): string | undefined {
  const text = decodeCharacters(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length));
  if (text === undefined || text.includes("\0")) return undefined;
  const lines = text.includes("\r") ? text.replace(/\r\n?/g, "\n") : text;
  // DOS editors end a file with Ctrl-Z.
  return lines.endsWith("\x1a") ? lines.slice(0, -1) : lines;
}
