import { existsSync } from "node:fs";
import path from "node:path";
import ignore, { type Ignore } from "ignore";
import { childOf, projectPath } from "../../project/paths.js";
import { readSourceFile } from "./source-file.js";

interface PatternFile {
  patterns: Ignore;
  /** The path from the patterns' directory to the directory that the rules are for. */
  prefix: string;
}

/** Patterns in the syntax of `.gitignore`. */
export function compilePatterns(patterns: string | string[]): Ignore {
  return ignore({ ignorecase: false, allowRelativePaths: true }).add(patterns);
}

/** What git's ignore files say of the entries of one directory. */
export class IgnoreRules {
  static readonly NONE = new IgnoreRules([]);

  /** The nearest file comes first, and overrules the others. */
  private constructor(private readonly files: readonly PatternFile[]) {}

  /** The rules that reach `directory` from the repository around it; undefined if there is no repository. */
  static inheritedBy(directory: string): IgnoreRules | undefined {
    let top = directory;
    while (!existsSync(path.join(top, ".git"))) {
      if (top === path.dirname(top)) return undefined;
      top = path.dirname(top);
    }
    let rules = IgnoreRules.NONE.with(path.join(top, ".git", "info", "exclude"));
    for (const name of projectPath(top, directory).split("/").filter(Boolean)) {
      rules = rules.with(path.join(top, ".gitignore"));
      rules = rules.ignores(name, true) ? IgnoreRules.NONE : rules.inside(name);
      top = path.join(top, name);
    }
    return rules;
  }

  /** Adds the patterns of a file in this directory, if it can be read. */
  with(ignoreFile: string): IgnoreRules {
    const source = readSourceFile(ignoreFile);
    if ("refusal" in source) return this;
    return new IgnoreRules([{ patterns: compilePatterns(source.text), prefix: "" }, ...this.files]);
  }

  ignores(name: string, isDirectory: boolean): boolean {
    for (const { patterns, prefix } of this.files) {
      const { ignored, unignored } = patterns.test(childOf(prefix, isDirectory ? `${name}/` : name));
      if (ignored || unignored) return ignored;
    }
    return false;
  }

  /** The rules for a subdirectory that is not ignored. */
  inside(name: string): IgnoreRules {
    return new IgnoreRules(
      this.files.map((file) => {
        const prefix = childOf(file.prefix, name);
        if (!file.patterns.ignores(`${prefix}/`)) return { patterns: file.patterns, prefix };
        // A nearer file has taken the directory back, so this one must not hide what lies in it.
        const exception = `!/${prefix.replace(/[\\*?[\]]/g, "\\$&")}/`;
        return { patterns: compilePatterns([]).add(file.patterns).add(exception), prefix };
      }),
    );
  }
}
