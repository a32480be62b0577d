const LENGTH_BYTES = 4;

/** Joins byte strings, and texts as UTF-8, so that `splitSections` can part them again. */
export function joinSections(...sections: (Uint8Array | string)[]): Buffer {
  return Buffer.concat(
    sections.flatMap((section) => {
      const bytes = typeof section === "string" ? Buffer.from(section) : section;
      const length = Buffer.alloc(LENGTH_BYTES);
      length.writeUInt32LE(bytes.length);
      return [length, bytes];
    }),
  );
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
