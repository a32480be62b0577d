import type { Language } from "../ir/ir.js";

/** Undefined for a file that is no source file. */
export function languageOf(file: string): Language | undefined {
  if (file.endsWith(".c") || file.endsWith(".h")) return "c";
  return file.endsWith(".java") ? "java" : undefined;
}
