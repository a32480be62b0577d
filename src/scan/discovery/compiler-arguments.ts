import path from "node:path";
import { projectPath } from "../../project/paths.js";
import type { CompileFlags } from "../../project/project.js";
import { readSourceFile } from "./source-file.js";

const WORD = /(?:[^\s"'\\]|\\.?|"(?:[^"\\]|\\.)*"?|'[^']*'?)+/gs;
const QUOTING = /"((?:[^"\\]|\\.)*)"?|'([^']*)'?|\\([^\w.])/gs;
const OPTION = /^(-iquote|-isystem|-idirafter|-I|-D|-U)(.*)$/s;
const MICROSOFT_COMPILER = /(?:^|[\\/-])cl(?:\.exe)?$/i;

/** Splits as a shell does, but keeps a backslash before a letter, as in a Windows path. */
export function splitCommand(command: string): string[] {
  return (command.match(WORD) ?? []).map((word) =>
    word.replace(
      QUOTING,
      (_, double?: string, single?: string, escaped?: string) =>
        double?.replace(/\\(["\\$`])/g, "$1") ?? single ?? escaped ?? "",
    ),
  );
}

function expandResponseFile(word: string, directory: string): string[] {
  if (!word.startsWith("@")) return [word];
  const source = readSourceFile(path.resolve(directory, word.slice(1)));
  return "text" in source ? splitCommand(source.text) : [];
}

export function macroName(definition: string): string {
  return definition.replace(/[=(].*/s, "");
}

/** What a compiler that is run in `directory` with these words is told about includes and macros. */
export function flagsOfCommand(command: readonly string[], directory: string, root: string): CompileFlags {
  let words = command.flatMap((word) => expandResponseFile(word, directory));
  if (MICROSOFT_COMPILER.test(words[0] ?? "")) words = words.map((word) => word.replace(/^\/(?=[IDU])/, "-"));
  // In the order in which a compiler searches them.
  const directories: Record<string, string[]> = { "-iquote": [], "-I": [], "-isystem": [], "-idirafter": [] };
  const macros = new Map<string, string | undefined>();
  for (let index = 1; index < words.length; index++) {
    const [, option, attached] = OPTION.exec(words[index]) ?? [];
    const value = option && (attached || words[++index]);
    if (!value) continue;
    if (option === "-D") macros.set(macroName(value), value);
    else if (option === "-U") macros.set(value, undefined);
    else directories[option].push(projectPath(root, path.resolve(directory, value)) || ".");
  }
  return {
    includeDirectories: [...new Set(Object.values(directories).flat())],
    defines: [...macros.values()].filter((definition) => definition !== undefined),
    undefines: [...macros.keys()].filter((name) => macros.get(name) === undefined),
  };
}
