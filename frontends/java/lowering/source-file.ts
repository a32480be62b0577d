import type { IrFunction, Problem, Span } from "../../../src/ir/ir.js";
import { countUpTo, LineMap } from "../../line-map.js";
import type { SyntaxNode } from "../../syntax-tree.js";
import type { ClassOutline, FieldOutline, FileOutline, MethodOutline, TypeScope } from "../outline/outline.js";
import { SyntaxReader } from "../outline/syntax-reader.js";
import type { ParsedFile } from "../syntax/repair.js";
import type { ClassType, Type } from "../types/type.js";
import type { TypeSystem } from "../types/type-system.js";
import { Effects } from "./effects.js";
import { type Range, Refusal } from "./syntax.js";

/** Statements and expressions nested deeper than this are refused. Chains of operators, calls and `else if` are flat. */
const MAX_NESTING = 256;
const MAX_SHORT_TEXT = 40;
const PLAIN_NAME = /^\w+$/;

/** What is known of a lambda once its function is made. */
export interface LoweredLambda {
  usesThis: boolean;
  returned: Type;
}

/** One file while it is being lowered. */
export class SourceFile {
  readonly functions: IrFunction[] = [];
  readonly problems: Problem[] = [];
  readonly lines: LineMap;
  readonly effects: Effects;
  /** The methods that have become a function or a problem. */
  readonly handled = new Set<MethodOutline>();
  /** Code that is lowered twice makes the functions inside it once. */
  readonly lambdas = new Map<SyntaxNode, LoweredLambda>();
  /** For each class that has been lowered, the names of the locals around it that it uses. */
  readonly classCaptures = new Map<ClassOutline, readonly string[]>();
  readonly exactFields = new Map<FieldOutline, ClassOutline | undefined>();

  nesting = 0;

  constructor(
    readonly file: string,
    readonly text: string,
    readonly tree: ParsedFile,
    readonly outline: FileOutline,
    readonly types: TypeSystem,
  ) {
    this.lines = new LineMap(text);
    this.effects = new Effects(tree.root, text);
  }

  span({ start, end }: Range): Span {
    return this.lines.span(start, end);
  }

  textOf({ start, end }: Range): string {
    return this.text.slice(start, end);
  }

  /** The text, if it is short enough to serve as a name. */
  shortText(range: Range): string | undefined {
    if (range.end - range.start > MAX_SHORT_TEXT) return undefined;
    const text = this.textOf(range);
    return text.includes("\n") ? undefined : text;
  }

  /** The text, cut to serve as a name. */
  excerpt(range: Range): string {
    const { start } = range;
    return (
      this.shortText(range) ??
      `${this.text
        .slice(start, start + MAX_SHORT_TEXT - 3)
        .split("\n")[0]
        .trimEnd()}...`
    );
  }

  typeAt(range: Range, scope: TypeScope): Type {
    const name = this.textOf(range);
    const syntax = PLAIN_NAME.test(name) ? { name, args: [], dimensions: 0 } : new SyntaxReader(name).type();
    return this.types.names.resolve(syntax, scope);
  }

  classNamed(qualifiedName: string): ClassType {
    return this.types.names.qualified(this.outline, qualifiedName);
  }

  /** The offset of the first syntax error in the range. */
  errorIn({ start, end }: Range): number | undefined {
    const { errors, brokenBodies } = this.tree;
    const offset = errors[countUpTo(errors, start - 1)];
    return offset <= end ? offset : brokenBodies.get(start);
  }

  /** Goes one level down. The caller comes back up by decrementing `nesting`. */
  descend(): void {
    if (++this.nesting > MAX_NESTING) throw new Refusal(`nested more than ${MAX_NESTING} levels deep`);
  }

  skipFunction(name: string, offset: number, reason: string): void {
    this.report(offset, `function '${name}' skipped: ${reason}`);
  }

  report(offset: number, message: string): void {
    this.problems.push({ file: this.file, line: this.lines.lineOf(offset), message });
  }
}
