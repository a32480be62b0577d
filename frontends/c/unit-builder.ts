import type { Unit } from "../../src/ir/ir.js";
import type { CompileFlags } from "../../src/project/project.js";
import { LineMap } from "../line-map.js";
import { Coverage } from "./coverage.js";
import { firstSignOfCpp } from "./cpp-signs.js";
import { FileReader, type FunctionDefinition, type VariableDefinition } from "./declarations/file-reader.js";
import { scopeWithHeaders } from "./declarations/header-declarations.js";
import type { TokenList } from "./declarations/token-list.js";
import { SourceFault } from "./limits.js";
import { lowerFunction } from "./lowering/function.js";
import type { FileContext } from "./lowering/function-context.js";
import { lowerGlobal } from "./lowering/globals.js";
import { objectUses } from "./lowering/object-uses.js";
import { ActiveText, type Range } from "./preprocessor/active-text.js";
import { planConfigurations } from "./preprocessor/configurations.js";
import { DirectivePass } from "./preprocessor/directive-pass.js";
import type { HeaderSearch } from "./preprocessor/header-search.js";
import type { SourceFile } from "./preprocessor/source-file.js";
import { parseBody, shapeBody } from "./syntax/body-parser.js";

export function emptyUnit(file: string, lines: number): Unit {
  return {
    file,
    language: "c",
    lines,
    functions: [],
    globals: [],
    includes: [],
    skippedFunctions: 0,
    inactiveLines: 0,
    suppressed: [],
    problems: [],
  };
}

/** Lowers one file: all of it in the first configuration, and in further ones the functions that gain text. */
export class UnitBuilder {
  private readonly unit: Unit;
  private readonly lines: LineMap;
  /** Functions by `identity`: those that some configuration lowered, and each one's first fault. */
  private readonly lowered = new Set<string>();
  private readonly faults = new Map<string, { name: string; fault: SourceFault }>();
  /** The bodies that the first configuration found, where the user wrote both braces. */
  private readonly bodies: Range[] = [];
  private readonly globalKeys = new Map<string, number>();
  private readonly noted = new Set<string>();

  constructor(
    private readonly source: SourceFile,
    private readonly search: HeaderSearch,
    private readonly flags: CompileFlags,
  ) {
    this.lines = new LineMap(source.text);
    this.unit = emptyUnit(source.path, this.lines.lineCount);
  }

  build(): Unit {
    const { unit, source, search, flags, lines } = this;
    const coverage = new Coverage(source, lines);
    const base = new DirectivePass(source, search, flags);
    const text = new ActiveText(base, lines, coverage.functionNames);
    const list = text.ownTokens([]);
    const foreign = source.path.endsWith(".h") ? firstSignOfCpp(list) : -1;
    if (foreign >= 0) {
      this.note(list.offset(foreign), "file skipped: it is a C++ header");
      return unit;
    }
    for (const { offset, message } of source.faults) this.note(offset, message);
    coverage.add(base);
    const plans = planConfigurations(base, coverage.missingText());
    this.lowerConfiguration(text, list, 0, () => true);

    for (const [index, assumptions] of plans.entries()) {
      const pass = new DirectivePass(source, search, flags, assumptions);
      const isNew = coverage.add(pass);
      const further = new ActiveText(pass, lines, coverage.functionNames);
      const omitted = this.bodies.filter(([start, end]) => coverage.isPlainText(start, end));
      this.lowerConfiguration(further, further.ownTokens(omitted), index + 1, isNew);
    }
    unit.inactiveLines = coverage.missingLines();
    this.noteFaults();
    unit.functions.sort((a, b) => (a.variant ?? 0) - (b.variant ?? 0) || a.span[0] - b.span[0]);
    unit.problems.sort((a, b) => a.line - b.line);
    return unit;
  }

  private lowerConfiguration(
    text: ActiveText,
    list: TokenList,
    variant: number,
    isWanted: (start: number, end: number) => boolean,
  ): void {
    const { unit, source, lines } = this;
    const { pass } = text;
    unit.includes = [...new Set([...unit.includes, ...pass.directIncludes])];
    for (const [offset, reason] of pass.refusals) this.note(offset, `include skipped: ${reason}`);
    const scope = scopeWithHeaders(text);
    const file: FileContext = { source, lines, list, scope, isUsedAsObject: objectUses(list) };
    const { functions, variables, unreadable } = new FileReader(list, scope, source.path, lines);
    for (const variable of variables) this.addGlobal(file, variable, variant);
    for (const { nameAt, fault } of unreadable) {
      if (nameAt >= 0) this.skip(list, nameAt, fault);
      else this.note(fault.offset, `text skipped: ${fault.message}`);
    }

    const closeOf = ({ body }: FunctionDefinition): number => list.close(body);
    const wanted = functions.filter((each) => isWanted(list.offset(each.first), list.tokens[closeOf(each)].end));
    const keys = new Map<string, number>();
    // Shaping reads the headers' declarations that it meets, and lowering gains from all of them.
    const skeletons = wanted.map((definition) => shapeBody(definition, list, scope, lines));
    for (const [index, definition] of wanted.entries()) {
      try {
        const skeleton = skeletons[index];
        if (skeleton instanceof SourceFault) throw skeleton;
        const lowered = lowerFunction(file, definition, parseBody(skeleton, list));
        // An unknown macro such as `TEST(name) {` heads many functions.
        const count = (keys.get(lowered.name) ?? 0) + 1;
        keys.set(lowered.name, count);
        if (count > 1) lowered.key += `#${count}`;
        if (variant > 0) lowered.variant = variant;
        unit.functions.push(lowered);
        this.lowered.add(identity(list, definition.nameAt));
      } catch (error) {
        if (!(error instanceof SourceFault)) throw error;
        this.skip(list, definition.nameAt, error);
      }
      const [open, close] = [list.tokens[definition.body], list.tokens[closeOf(definition)]];
      if (variant === 0 && !open.macro && !close.macro && open.end <= close.start)
        this.bodies.push([open.end, close.start]);
    }
    this.bodies.sort((a, b) => a[0] - b[0]);
  }

  /** Of a tentative definition and a full one, the full one counts. */
  private addGlobal(file: FileContext, variable: VariableDefinition, variant: number): void {
    const { globals } = this.unit;
    const index = this.globalKeys.get(variable.entity.key ?? "");
    if (index !== undefined && variable.initializer < 0) return;
    const global = lowerGlobal(file, variable);
    if (index === undefined) this.globalKeys.set(global.key, globals.push(global) - 1);
    else if (variant === 0) globals[index] = global;
    else if (global.initial) {
      const known = globals[index].initial ?? [];
      const seen = new Set(known.map(({ path, name }) => `${path} ${name}`));
      globals[index].initial = [...known, ...global.initial.filter(({ path, name }) => !seen.has(`${path} ${name}`))];
    }
  }

  private skip(list: TokenList, nameAt: number, fault: SourceFault): void {
    const key = identity(list, nameAt);
    if (!this.faults.has(key)) this.faults.set(key, { name: list.text(nameAt), fault });
  }

  /** A function counts as skipped only if no configuration could lower it. */
  private noteFaults(): void {
    for (const [key, { name, fault }] of this.faults) {
      const isSkipped = !this.lowered.has(key);
      if (isSkipped) this.unit.skippedFunctions++;
      const outcome = isSkipped ? "skipped" : "is checked in only some preprocessor configurations";
      this.note(fault.offset, `function '${name}' ${outcome}: ${fault.message}`);
    }
  }

  private note(offset: number, message: string): void {
    const line = this.lines.lineOf(offset);
    if (this.noted.has(`${line} ${message}`)) return;
    this.noted.add(`${line} ${message}`);
    this.unit.problems.push({ file: this.source.path, line, message });
  }
}

function identity(list: TokenList, nameAt: number): string {
  return `${list.offset(nameAt)} ${list.text(nameAt)}`;
}
