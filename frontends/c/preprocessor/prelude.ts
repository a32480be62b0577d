import { readFileSync } from "node:fs";
import path from "node:path";
import { packageRoot } from "../../../src/project/installation.js";
import type { NameTable } from "./names.js";
import { SourceFile } from "./source-file.js";

const PRELUDE_PATH = "<prelude>";

let preludeText: string | undefined;

/** What stands in for the compiler and the system headers. The head of rules/library/c-prelude.h explains its form. */
export class Prelude {
  readonly core: SourceFile;
  /** Directories whose headers are taken as near, when several offer the same one. */
  readonly preferredDirectories: string[] = [];
  /** A header of the first directory may be supplied by the second. */
  readonly fallbacks: [string, string][] = [];
  private readonly systemHeaders = new Set<string>();
  private readonly sections = new Map<string, { text: string; source?: SourceFile }>();

  constructor(private readonly names: NameTable) {
    preludeText ??= readFileSync(path.join(packageRoot, "rules/library/c-prelude.h"), "utf8").replaceAll("\r", "");
    const [core, ...sections] = preludeText.split(/^#pragma varan header (.*)$/m);
    for (let at = 0; at < sections.length; at += 2) {
      const section = { text: sections[at + 1] };
      for (const header of sections[at].split(" ")) this.sections.set(header, section);
    }
    for (const [, setting, operands] of core.matchAll(/^#pragma varan (system|prefer|fallback) (.*)$/gm)) {
      const words = operands.split(" ");
      if (setting === "prefer") this.preferredDirectories.push(...words);
      else if (setting === "fallback") this.fallbacks.push([words[0], words[1]]);
      else for (const word of words) this.systemHeaders.add(word);
    }
    this.core = new SourceFile(PRELUDE_PATH, core, names);
  }

  isSystemHeader(header: string): boolean {
    return this.systemHeaders.has(header) || this.systemHeaders.has(header.slice(0, header.indexOf("/") + 1));
  }

  /** The section that stands in for a header that the project lacks. */
  standInFor(header: string): SourceFile | undefined {
    const section = this.sections.get(header);
    if (section) section.source ??= new SourceFile(PRELUDE_PATH, section.text, this.names);
    return section?.source;
  }
}

export function isPrelude(source: object): boolean {
  return source instanceof SourceFile && source.path === PRELUDE_PATH;
}
