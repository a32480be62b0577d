/** A file's lines, the first at index 0; none if it cannot be read. */
export type SourceLines = (file: string) => readonly string[];

const FILES_KEPT = 64;

/** Findings are sorted by file and traces stay near them, so a few recent files are all that is worth keeping. */
export function sourceLines(readSource: (file: string) => string | undefined): SourceLines {
  const recent = new Map<string, readonly string[]>();
  return (file: string): readonly string[] => {
    const lines = recent.get(file) ?? readSource(file)?.replace(/\n$/, "").split("\n") ?? [];
    recent.delete(file);
    recent.set(file, lines);
    const [oldest] = recent.keys();
    if (recent.size > FILES_KEPT) recent.delete(oldest);
    return lines;
  };
}
