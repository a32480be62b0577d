const LENGTH_BYTES = 4;

/** Joins byte strings, and texts as UTF-8, so that `splitSections` can part them again. */
export function joinSections(...sections: (Uint8Array | string)[]): Buffer {
  const parts = sections.map((section) => (typeof section === "string" ? Buffer.from(section) : section));
  const joined = Buffer.allocUnsafe(parts.reduce((sum, { length }) => sum + LENGTH_BYTES + length, 0));
  let end = 0;
  for (const part of parts) {
    joined.set(part, joined.writeUInt32LE(part.length, end));
    end += LENGTH_BYTES + part.length;
  }
  return joined;
}

export function splitSections(bytes: Buffer): Buffer[] {
  const sections: Buffer[] = [];
  for (let end = 0; end < bytes.length; ) {
    const start = end + LENGTH_BYTES;
    end = start + bytes.readUInt32LE(end);
    sections.push(bytes.subarray(start, end));
  }
  return sections;
}
