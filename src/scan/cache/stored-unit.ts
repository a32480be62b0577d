import type { GlobalDefinition, IrFunction, Language, Unit } from "../../ir/ir.js";
import { digestOf } from "../../project/digest.js";
import type { LoadedUnit } from "../../project/project.js";
import { Decoder, Encoder, type Tables } from "./codec.js";
import { joinSections, splitSections } from "./sections.js";

/** What a scan reports of a file, apart from findings. */
export interface UnitSummary
  extends Pick<Unit, "lines" | "skippedFunctions" | "inactiveLines" | "suppressed" | "problems"> {
  /** Without variants and skipped functions. */
  functions: number;
}

interface Head extends Pick<Unit, "file" | "language" | "includes"> {
  globalsOffset: number;
  functions: (Pick<IrFunction, "name" | "key" | "local" | "variant"> & { offset: number })[];
}

export function encodeUnit(unit: Unit): Buffer {
  const { file, language, includes, globals, lines, skippedFunctions, inactiveLines, suppressed, problems } = unit;
  const encoder = new Encoder();
  const functions = unit.functions.map((body) => {
    const { name, key, local, variant } = body;
    return { name, key, local, variant, offset: encoder.append(body) };
  });
  const globalsOffset = encoder.append(globals);
  const headOffset = encoder.append({ file, language, includes, globalsOffset, functions } satisfies Head);
  const code = joinSections(JSON.stringify([headOffset, encoder.tables]), encoder.bytes);
  const count = functions.filter(({ variant }) => variant === undefined).length;
  const summary: UnitSummary = { functions: count, lines, skippedFunctions, inactiveLines, suppressed, problems };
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
  readonly functions: Head["functions"];
  private readonly decoder: Decoder;
  private readonly globalsOffset: number;
  private decodedGlobals: readonly GlobalDefinition[] | undefined = undefined;

  constructor(encoded: Buffer) {
    const [json, bytes] = splitSections(splitSections(encoded)[2]);
    const [headOffset, tables]: [number, Tables] = JSON.parse(json.toString());
    this.decoder = new Decoder(bytes, tables);
    const head = this.decoder.valueAt(headOffset) as Head;
    this.file = head.file;
    this.language = head.language;
    this.includes = head.includes;
    this.globalsOffset = head.globalsOffset;
    this.functions = head.functions;
  }

  get globals(): readonly GlobalDefinition[] {
    this.decodedGlobals ??= this.decoder.valueAt(this.globalsOffset) as GlobalDefinition[];
    return this.decodedGlobals;
  }

  body(index: number): IrFunction {
    return this.decoder.valueAt(this.functions[index].offset) as IrFunction;
  }
}
