import { isWordCharacter } from "../../project/word-characters.js";

/** Words are known by a hash only: a clash costs no more than one file that is read in vain. */
const SEED = 0x811c9dc5 | 0;
const PRIME = 0x01000193;

const SLASH = 0x2f;
const STAR = 0x2a;
const QUOTE = 0x22;
const APOSTROPHE = 0x27;
const BACKSLASH = 0x5c;
const NEWLINE = 0x0a;
const SPACE = 0x20;
const ZERO = 0x30;
const NINE = 0x39;

/** Remembers the latest word in each slot, which is enough to drop nearly all repetitions. */
const recent = new Int32Array(1 << 12);
/** Room for the words of the longest text so far. */
let found = new Int32Array(0);

export function hashWord(word: string): number {
  let hash = SEED;
  for (let index = 0; index < word.length; index++) hash = Math.imul(hash ^ word.charCodeAt(index), PRIME);
  return hash;
}

function after(text: string, mark: string, from: number): number {
  const position = text.indexOf(mark, from);
  return position < 0 ? text.length : position + mark.length;
}

function afterLiteral(text: string, quote: number, from: number): number {
  if (text.startsWith('""', from) && quote === QUOTE) return after(text, '"""', from + 2);
  let position = from;
  while (position < text.length) {
    const code = text.charCodeAt(position++);
    if (code === quote || code === NEWLINE) break;
    if (code === BACKSLASH) position++;
  }
  return position;
}

/** The hashes of the identifiers in C or Java text, outside comments and literals. */
export function wordsOf(text: string): Int32Array {
  const { length } = text;
  if (2 * found.length <= length) found = new Int32Array(length);
  const words = found;
  let count = 0;
  recent.fill(0);
  for (let position = 0; position < length; ) {
    const code = text.charCodeAt(position++);
    if (code <= SPACE) continue;
    if (isWordCharacter(code)) {
      let hash = Math.imul(SEED ^ code, PRIME);
      for (; position < length; position++) {
        const next = text.charCodeAt(position);
        if (!isWordCharacter(next)) break;
        hash = Math.imul(hash ^ next, PRIME);
      }
      const isNumber = code >= ZERO && code <= NINE;
      if (isNumber || recent[hash >>> 20] === hash) continue;
      recent[hash >>> 20] = hash;
      words[count++] = hash;
    } else if (code === QUOTE || code === APOSTROPHE) {
      position = afterLiteral(text, code, position);
    } else if (code === SLASH && position < length) {
      if (text.charCodeAt(position) === STAR) position = after(text, "*/", position + 1);
      else if (text.charCodeAt(position) === SLASH) position = after(text, "\n", position);
    }
  }
  return words.slice(0, count);
}
