export interface ReportOptions {
  /** The decoded text of a file, given relative to the root; undefined if it cannot be read. */
  readSource(file: string): string | undefined;
  /** Whether the text format may use colour. */
  color: boolean;
  /** Of varan. */
  version: string;
  /** Absolute. */
  root: string;
  /** Told when a format's limits keep something from its reader. */
  warn?(message: string): void;
}
