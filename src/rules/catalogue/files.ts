import { readdirSync, readFileSync, realpathSync, statSync, writeFileSync } from "node:fs";
import path from "node:path";
import { digestOf } from "../../project/digest.js";
import { describeFailure } from "../../project/file-faults.js";
import { packageRoot } from "../../project/installation.js";
import { UserError } from "../../project/user-error.js";
import { readTextFile } from "../../project/yaml-file.js";
import { compileFile } from "./compile-file.js";
import type { CompiledFile, LoadedFile } from "./compiled.js";

const BUILT_IN = path.join(packageRoot, "rules");
const PRECOMPILED = path.join(packageRoot, "dist", "catalogue.json");
const YAML_FILE = /\.ya?ml$/i;
const CONFIG_FILE = /^varan\.ya?ml$/;

/** By the digest of the text, so that an edited file is never mistaken for what the build saw. */
let compiledTexts: Record<string, CompiledFile> | undefined;

function readPrecompiled(): Record<string, CompiledFile> {
  try {
    return JSON.parse(readFileSync(PRECOMPILED, "utf8"));
  } catch {
    // It only saves time: without it, the files are compiled.
    return {};
  }
}

function isDirectory(file: string): boolean {
  try {
    return statSync(file).isDirectory();
  } catch {
    // Reading it as a file will name the cause.
    return false;
  }
}

function yamlFilesIn(directory: string, visited = new Set<string>()): string[] {
  let names: string[];
  try {
    const real = realpathSync.native(directory);
    if (visited.has(real)) return [];
    visited.add(real);
    names = readdirSync(directory).sort();
  } catch (error) {
    throw new UserError(`cannot read ${directory}: ${describeFailure(error)}`);
  }
  return names.flatMap((name) => {
    if (name.startsWith(".") || name === "node_modules" || CONFIG_FILE.test(name)) return [];
    const file = path.join(directory, name);
    if (isDirectory(file)) return yamlFilesIn(file, visited);
    return YAML_FILE.test(name) ? [file] : [];
  });
}

function loadFile(file: string, builtIn: boolean): LoadedFile {
  const text = readTextFile(file);
  const digest = digestOf(text);
  compiledTexts ??= readPrecompiled();
  compiledTexts[digest] ??= compileFile(file, text);
  return { ...compiledTexts[digest], path: file, builtIn, digest };
}

export function loadBuiltInFiles(): LoadedFile[] {
  return yamlFilesIn(BUILT_IN).map((file) => loadFile(file, true));
}

/** Loads a file, or the YAML files at and below a directory. */
export function loadUserFiles(fileOrDirectory: string): LoadedFile[] {
  const files = isDirectory(fileOrDirectory) ? yamlFilesIn(fileOrDirectory) : [fileOrDirectory];
  if (files.length === 0) throw new UserError(`${fileOrDirectory} holds no .yaml file of rules or models`);
  return files.map((file) => loadFile(file, false));
}

/** For the build: stores the built-in files in compiled form, which spares each run the YAML parser and the schema. */
export function precompileBuiltInFiles(): void {
  compiledTexts = {};
  loadBuiltInFiles();
  writeFileSync(PRECOMPILED, JSON.stringify(compiledTexts));
}
