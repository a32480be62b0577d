import { hashWord } from "./words.js";

/** Which files provide which index keys: a hash table that all threads share. A key is known by two 32-bit hashes. */
export interface KeyTable {
  /** For each bucket, one more than the offset of its first record; 0 if it has none. */
  buckets: Int32Array;
  /** Four numbers each: the two hashes, the file, and the bucket's next record. */
  records: Int32Array;
}

function secondHash(key: string): number {
  let hash = key.length;
  for (let index = 0; index < key.length; index++) {
    hash = Math.imul(hash + key.charCodeAt(index), 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  return hash;
}

export function hashKeys(keys: Iterable<string>): Int32Array {
  const distinct = new Set(keys);
  const hashes = new Int32Array(2 * distinct.size);
  let index = 0;
  for (const key of distinct) {
    hashes[index++] = hashWord(key);
    hashes[index++] = secondHash(key);
  }
  return hashes;
}

function sharedNumbers(length: number): Int32Array {
  return new Int32Array(new SharedArrayBuffer(length * Int32Array.BYTES_PER_ELEMENT));
}

export function buildKeyTable(hashesByFile: readonly Int32Array[]): KeyTable {
  const count = hashesByFile.reduce((sum, hashes) => sum + hashes.length / 2, 0);
  const buckets = sharedNumbers(2 ** Math.ceil(Math.log2(count + 1)));
  const records = sharedNumbers(4 * count);
  let offset = 0;
  // Backwards, so that each chain lists its files in ascending order.
  for (let file = hashesByFile.length - 1; file >= 0; file--) {
    const hashes = hashesByFile[file];
    for (let index = 0; index < hashes.length; index += 2, offset += 4) {
      const bucket = hashes[index + 1] & (buckets.length - 1);
      records[offset] = hashes[index];
      records[offset + 1] = hashes[index + 1];
      records[offset + 2] = file;
      records[offset + 3] = buckets[bucket];
      buckets[bucket] = offset + 1;
    }
  }
  return { buckets, records };
}

/** The numbers of the files that provide `key`, ascending. */
export function lookUp({ buckets, records }: KeyTable, key: string): number[] {
  const first = hashWord(key);
  const second = secondHash(key);
  const files: number[] = [];
  for (let offset = buckets[second & (buckets.length - 1)] - 1; offset >= 0; offset = records[offset + 3] - 1) {
    if (records[offset] === first && records[offset + 1] === second) files.push(records[offset + 2]);
  }
  return files;
}
