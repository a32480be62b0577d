/** A file's lines, the first at index 0; none if it cannot be read. */
export type SourceLines = (file: string) => readonly string[];

const FILES_KEPT = 64;

export function splitLines(text: string): string[] {
  return text === "" ? [] : text.replace(/\n$/, "").split("\n");
}

/** Findings are sorted by file and traces stay near them, so a few recent files are all that is worth keeping. */
export function sourceLines(readSource: (file: string) => string | undefined): SourceLines {
  const recent = new Map<string, readonly string[]>();
  return (file: string): readonly string[] => {
    const lines = recent.get(file) ?? splitLines(readSource(file) ?? "");
    recent.delete(file);
    recent.set(file, lines);
    const [oldest] = recent.keys();
    if (recent.size > FILES_KEPT) recent.delete(oldest);
    return lines;
  };
}
