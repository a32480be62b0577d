import { existsSync, readFileSync, realpathSync, statSync } from "node:fs";
import path from "node:path";
import { decodeText } from "../../project/decode.js";
import { describeFailure } from "../../project/file-faults.js";
import { languageOf } from "../../project/language.js";
import { leavesRoot, projectPath } from "../../project/paths.js";
import type { CompileFlags } from "../../project/project.js";
import { UserError } from "../../project/user-error.js";
import { flagsOfCommand, splitCommand } from "./compiler-arguments.js";

interface Compilation {
  directory: string;
  file: string;
  words: string[];
}

function readEntries(database: string): unknown[] {
  let text: string | undefined;
  try {
    text = decodeText(readFileSync(database));
  } catch (error) {
    throw new UserError(`${database}: cannot be read: ${describeFailure(error)}`);
  }
  if (text === undefined) throw new UserError(`${database}: holds binary data, not JSON`);
  let entries: unknown;
  try {
    entries = JSON.parse(text);
  } catch (error) {
    const { message } = error as SyntaxError;
    const position = /at position (\d+)/.exec(message)?.[1];
    const line = position === undefined ? "" : `:${text.slice(0, Number(position)).split("\n").length}`;
    throw new UserError(`${database}${line}: not valid JSON: ${message.replace(/\s+/g, " ")}`);
  }
  if (!Array.isArray(entries)) throw new UserError(`${database}: expected a list of compile commands`);
  return entries;
}

function toCompilation(entry: unknown, where: string): Compilation {
  const { directory = ".", file, command, arguments: words } = (entry ?? {}) as Record<string, unknown>;
  if (typeof file !== "string") throw new UserError(`${where} needs a string 'file'`);
  if (typeof directory !== "string") throw new UserError(`${where} has a 'directory' that is not a string`);
  if (Array.isArray(words) && words.every((word) => typeof word === "string")) return { directory, file, words };
  if (words === undefined && typeof command === "string") return { directory, file, words: splitCommand(command) };
  throw new UserError(`${where} needs a string 'command' or a list of strings 'arguments'`);
}

/** The flags of each C file of the project that a compilation database lists. A file's first entry counts. */
export function readCompileCommands(location: string, root: string): Map<string, CompileFlags> {
  const isDirectory = existsSync(location) && statSync(location).isDirectory();
  const database = isDirectory ? path.join(location, "compile_commands.json") : location;
  // Build systems tend to write paths with symbolic links resolved.
  const roots = [root, realpathSync(root)];
  const distinct = new Map<string, CompileFlags>();
  const flagsByFile = new Map<string, CompileFlags>();
  for (const [index, entry] of readEntries(database).entries()) {
    const compilation = toCompilation(entry, `${database}: entry ${index + 1}`);
    const directory = path.resolve(path.dirname(database), compilation.directory);
    const absolute = path.resolve(directory, compilation.file);
    const base = roots.find((candidate) => !leavesRoot(projectPath(candidate, absolute)));
    if (base === undefined || languageOf(absolute) !== "c") continue;
    const file = projectPath(base, absolute);
    if (flagsByFile.has(file)) continue;
    const flags = flagsOfCommand(compilation.words, directory, base);
    const identity = JSON.stringify(flags);
    if (!distinct.has(identity)) distinct.set(identity, flags);
    flagsByFile.set(file, distinct.get(identity) ?? flags);
  }
  return flagsByFile;
}
