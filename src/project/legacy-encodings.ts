/**
 * Source files do not name their code page. Which single-byte page is meant changes neither tokens nor columns, but
 * a double-byte page does: a character is one column, and its second byte may look like a backslash.
 */
interface DoubleBytePage {
  encoding: string;
  /** The first bytes of its punctuation and everyday characters. */
  commonLeads: readonly [first: number, last: number];
  /** What tells this page from others that accept the same bytes. */
  signature?: (text: string) => boolean;
}

function share(text: string, characters: RegExp): number {
  return (text.match(characters)?.length ?? 0) / (text.match(/\P{ASCII}/gu)?.length ?? 1);
}

const DOUBLE_BYTE_PAGES: DoubleBytePage[] = [
  { encoding: "shift_jis", commonLeads: [0x81, 0x98] },
  { encoding: "euc-jp", commonLeads: [0xa1, 0xcf], signature: (text) => share(text, /[\u3041-\u30ff]/g) > 0.3 },
  { encoding: "euc-kr", commonLeads: [0xa1, 0xc8], signature: (text) => share(text, /\p{sc=Hangul}/gu) > 0.9 },
  { encoding: "gbk", commonLeads: [0xa1, 0xd7], signature: (text) => !/\p{Private_Use}/u.test(text) },
  { encoding: "big5", commonLeads: [0xa1, 0xc6] },
];

/** In a European text, bytes above ASCII stand inside words. */
const INSIDE_LATIN_WORD = /(?<=[A-Za-z])\P{ASCII}(?!\P{ASCII})|(?<!\P{ASCII})\P{ASCII}(?=[A-Za-z])/gu;

function hasMostlyCommonLeads(bytes: Uint8Array, [first, last]: DoubleBytePage["commonLeads"]): boolean {
  let pairs = 0;
  let common = 0;
  for (let offset = 0; offset < bytes.length; offset++) {
    const lead = bytes[offset];
    if (lead < 0x80) continue;
    offset++;
    pairs++;
    if (lead >= first && lead <= last) common++;
  }
  return common >= 0.8 * pairs;
}

function decodeAs(bytes: Uint8Array, page: DoubleBytePage): string | undefined {
  if (!hasMostlyCommonLeads(bytes, page.commonLeads)) return undefined;
  try {
    const text = new TextDecoder(page.encoding, { fatal: true }).decode(bytes);
    return share(text, INSIDE_LATIN_WORD) < 0.3 && (page.signature?.(text) ?? true) ? text : undefined;
  } catch {
    return undefined;
  }
}

/** Decodes bytes that are not valid UTF-8, by the code page that fits them best. */
export function decodeLegacy(bytes: Buffer): string {
  const asUtf8 = bytes.toString("utf8");
  const isUtf8WithStrayBytes = share(asUtf8, /\ufffd/g) < 0.25;
  if (isUtf8WithStrayBytes) return asUtf8;
  for (const page of DOUBLE_BYTE_PAGES) {
    const text = decodeAs(bytes, page);
    if (text !== undefined) return text;
  }
  // Streaming avoids a shortcut of Node 20 that reads this page as Latin-1.
  return new TextDecoder("windows-1252").decode(bytes, { stream: true });
}
