import type { Expression, Instruction, Place, Span, Variable } from "../../../src/ir/ir.js";
import { FlowBuilder, type Label } from "../../flow-builder.js";
import type { LineMap } from "../../line-map.js";
import type { SyntaxNode } from "../../syntax-tree.js";
import { type FileScope, Scope, type VariableEntity } from "../declarations/scope.js";
import type { TokenList } from "../declarations/token-list.js";
import { type CType, UNKNOWN, valueTypeOf } from "../declarations/types.js";
import { LIMITS, nestingFault } from "../limits.js";
import type { Name } from "../preprocessor/names.js";
import type { SourceFile } from "../preprocessor/source-file.js";
import type { Body } from "../syntax/body-parser.js";
import { Jumps } from "./jumps.js";
import { placeAt, read, type Value } from "./values.js";

/** What the functions of one file, in one configuration, have in common. */
export interface FileContext {
  source: SourceFile;
  lines: LineMap;
  list: TokenList;
  scope: FileScope;
  /** Whether the file assigns to the name or selects from it, which shows that it is no constant. */
  isUsedAsObject(name: Name): boolean;
}

/** The tokens of an instruction, and the one that decides whether it came from a macro. */
export interface Site {
  first: number;
  last: number;
  key: number;
}

const LONGEST_DESCRIPTION = 40;

function newVariable(name: string, kind: Variable["kind"], type: CType, key?: string): Variable {
  return { name, kind, type: valueTypeOf(type), key, fields: undefined, volatile: undefined, hidden: undefined };
}

/** The state of one function's lowering. */
export class FunctionContext {
  readonly list: TokenList;
  readonly flow: FlowBuilder;
  readonly jumps: Jumps = new Jumps(this);
  readonly variables: Variable[] = [];
  /** Variables that some text before this point sets, or might. */
  readonly written = new Set<number>();
  scope: Scope;
  callsReturningTwice = false;
  private readonly indices = new Map<VariableEntity | Name, number>();
  private depth = 0;
  private deadEnd: Label | undefined;

  constructor(
    readonly file: FileContext,
    readonly body: Body,
    readonly name: string,
    readonly returns: CType,
    span: Span,
  ) {
    this.list = file.list;
    this.scope = new Scope(file.scope);
    this.flow = new FlowBuilder(span);
  }

  /** The text of a node's first token. */
  textOf(node: SyntaxNode): string {
    return this.list.tokens[this.body.first(node)].text;
  }

  /** The key token is the first one of `key`. */
  site(node: SyntaxNode, key: SyntaxNode = node): Site {
    const { body } = this;
    return { first: body.first(node), last: body.last(node), key: body.first(key) };
  }

  /** Tokens of macro arguments may come in any order, so the span is that around all three. */
  span(first: number, last: number, key: number = first): Span {
    const { tokens } = this.list;
    const start = Math.min(tokens[first].start, tokens[last].start, tokens[key].start);
    return this.file.lines.span(start, Math.max(tokens[first].end, tokens[last].end, tokens[key].end));
  }

  spanOf({ first, last, key }: Site): Span {
    return this.span(first, last, key);
  }

  /** Adds an instruction that `key` wrote, or the macro that it came from. */
  emit(instruction: Instruction, key: number): void {
    const { macro } = this.list.tokens[key];
    if (macro !== undefined) instruction.macro ??= macro;
    this.flow.emit(instruction);
  }

  /** Call after a jump, so that nothing implicit is put where no path leads. */
  markDeadEnd(): void {
    this.deadEnd = this.flow.here;
  }

  get isAtDeadEnd(): boolean {
    return this.deadEnd === this.flow.here;
  }

  assign(target: Place, value: Expression, site: Site, initializer = false): void {
    const instruction: Instruction = {
      op: "assign",
      target,
      value,
      span: this.spanOf(site),
      macro: undefined,
      initializer: initializer || undefined,
      next: this.flow.label(),
    };
    this.written.add(target.variable);
    this.emit(instruction, site.key);
  }

  /** Declares an automatic variable or a parameter. */
  addLocal(name: Name | undefined, at: number, entity: VariableEntity, kind: "local" | "parameter"): number {
    const variable = newVariable(name?.text ?? "", kind, entity.type);
    if (entity.volatile) variable.volatile = true;
    if (!name || this.list.tokens[at].macro !== undefined) variable.hidden = true;
    if (name) this.scope.declare(name, entity);
    this.indices.set(entity, this.variables.length);
    return this.variables.push(variable) - 1;
  }

  /** Globals are added as they are met. One that nothing declares has no entity. */
  variableOf(name: Name, entity: VariableEntity | undefined): number {
    let index = this.indices.get(entity ?? name);
    if (index === undefined) {
      const variable = newVariable(name.text, "global", entity?.type ?? UNKNOWN, entity?.key ?? name.text);
      if (entity?.volatile) variable.volatile = true;
      index = this.variables.push(variable) - 1;
      this.indices.set(entity ?? name, index);
    }
    return index;
  }

  /** `fallback` names it when the text is long or not the user's. */
  temporary(site: Site, type: CType, fallback?: string): Place {
    const { tokens } = this.list;
    const { macro } = tokens[site.key];
    const { start } = tokens[site.first];
    const { end } = tokens[site.last];
    const text = this.file.source.text.slice(start, Math.min(end, start + LONGEST_DESCRIPTION + 1));
    const fits = text !== "" && text.length <= LONGEST_DESCRIPTION && !text.includes("\n");
    const name = fits
      ? text
      : ((macro ? `${macro}(...)` : fallback) ?? `${text.split("\n")[0].slice(0, LONGEST_DESCRIPTION).trim()}...`);
    const variable = this.variables.push(newVariable(name, "temporary", type)) - 1;
    return placeAt(variable, this.spanOf(site));
  }

  /** Keeps a value as it is now. */
  saved({ expression, type }: Value, site: Site): Value {
    const place = this.temporary(site, type);
    this.assign(place, expression, site);
    return read(place, type);
  }

  /** Whether a place is storage of this function's own. */
  isLocalStorage({ variable, steps }: Place): boolean {
    return this.variables[variable].kind !== "global" && !steps.includes("*");
  }

  descend(node: SyntaxNode): void {
    if (++this.depth > LIMITS.nesting) throw nestingFault(this.list.offset(this.body.first(node)));
  }

  ascend(): void {
    this.depth--;
  }
}
