import type { GlobalDefinition, IrFunction, Language, Unit } from "../../ir/ir.js";
import { digestOf } from "../../project/digest.js";
import type { FunctionHead, LoadedUnit } from "../../project/project.js";
import type { Tables } from "./ir-format.js";
import { IrReader } from "./ir-reader.js";
import { IrWriter } from "./ir-writer.js";
import { joinSections, splitSections } from "./sections.js";

/** What a scan reports of a file, apart from findings. */
export interface UnitSummary
  extends Pick<Unit, "lines" | "skippedFunctions" | "inactiveLines" | "suppressed" | "problems"> {
  /** Without variants and skipped functions. */
  functions: number;
  /** False if its text is known to hold no comment that suppresses findings. */
  mayHaveMarks: boolean;
}

interface Head extends Pick<Unit, "file" | "language" | "includes"> {
  offsets: number[];
  tables: Tables;
}

export function encodeUnit(unit: Unit, mayHaveMarks = true): Buffer {
  const { file, language, includes, globals, lines, skippedFunctions, inactiveLines, suppressed, problems } = unit;
  const { functions } = unit;
  const writer = new IrWriter();
  const offsets = functions.map((body) => writer.append(body));
  const head: Head = { file, language, includes, offsets, tables: writer.tables };
  const code = joinSections(JSON.stringify(head), JSON.stringify(globals), writer.bytes);
  const count = functions.filter(({ variant }) => variant === undefined).length;
  const summary: UnitSummary = {
    functions: count,
    lines,
    skippedFunctions,
    inactiveLines,
    suppressed,
    problems,
    mayHaveMarks,
  };
  return joinSections(digestOf(code), JSON.stringify(summary), code);
}

/** Changes only if the analysis could tell the difference. */
export function unitDigest(encoded: Buffer): string {
  return splitSections(encoded)[0].toString();
}

export function unitSummary(encoded: Buffer): UnitSummary {
  return JSON.parse(splitSections(encoded)[1].toString());
}

export class StoredUnit implements LoadedUnit {
  readonly file: string;
  readonly language: Language;
  readonly includes: readonly string[];
  readonly functions: readonly FunctionHead[];
  private readonly reader: IrReader;
  private readonly offsets: readonly number[];
  private readonly encodedGlobals: Buffer;
  private decodedGlobals: readonly GlobalDefinition[] | undefined = undefined;

  constructor(encoded: Buffer) {
    const [head, globals, bytes] = splitSections(splitSections(encoded)[2]);
    const { file, language, includes, offsets, tables }: Head = JSON.parse(head.toString());
    this.file = file;
    this.language = language;
    this.includes = includes;
    this.offsets = offsets;
    this.encodedGlobals = globals;
    this.reader = new IrReader(bytes, tables);
    this.functions = offsets.map((offset) => this.reader.headAt(offset));
  }

  get globals(): readonly GlobalDefinition[] {
    this.decodedGlobals ??= JSON.parse(this.encodedGlobals.toString()) as GlobalDefinition[];
    return this.decodedGlobals;
  }

  body(index: number): IrFunction {
    return this.reader.functionAt(this.offsets[index]);
  }
}
