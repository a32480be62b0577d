import {
  type Branch,
  type Callee,
  type Expression,
  type Instruction,
  type Place,
  type Span,
  UNCAUGHT,
  type Variable,
} from "../../../src/ir/ir.js";
import { FlowBuilder, type Label } from "../../flow-builder.js";
import { NON_NULL, NULLABLE, type TypeScope, VOLATILE } from "../outline/outline.js";
import { type Type, UNKNOWN, valueTypeOf } from "../types/type.js";
import type { TypeSystem } from "../types/type-system.js";
import type { Frame } from "./exits.js";
import type { SourceFile } from "./source-file.js";
import type { Range } from "./syntax.js";
import { type Local, localValue, type Value, variablePlace } from "./value.js";

export type MethodCallee = Extract<Callee, { kind: "method" }>;

/** `this`, in a function that has one. */
export const THIS = 0;

export interface Heading {
  name: string;
  key: string;
  scope: TypeScope;
  hasThis: boolean;
  returns: Type;
}

/** One function while it is being lowered. */
export class Body {
  readonly types: TypeSystem;
  readonly flow: FlowBuilder;
  readonly variables: Variable[] = [];
  /** What a jump from here may have to leave, innermost last. */
  readonly frames: Frame[] = [];
  /** The checked exceptions that the code so far is known to throw, and the calls of which that is unknown. */
  readonly thrown: string[][] = [];
  readonly unresolvedCalls: MethodCallee[] = [];
  readonly usedHandlers = new Set<Label>();
  scope: TypeScope;
  locals = new Map<string, Local>();
  handler: Label = UNCAUGHT;
  /** How many times the code at hand is lowered. */
  copies = 1;
  lambdaCount = 0;
  usesThis = false;
  /** The type of what a `return` has given, for inferring a lambda's result. */
  returned: Type | undefined;
  /** Lowers a constructor's field initialisers; they follow its call of the superclass's. */
  afterSuperCall: (() => void) | undefined;
  private readonly shadowed: [name: string, local: Local | undefined][] = [];
  private readonly globals = new Map<string, number>();

  constructor(
    readonly source: SourceFile,
    readonly heading: Heading,
    span: Span,
  ) {
    this.types = source.types;
    this.scope = heading.scope;
    this.flow = new FlowBuilder(span);
  }

  span(range: Range): Span {
    return this.source.span(range);
  }

  typeAt(range: Range): Type {
    return this.source.typeAt(range, this.scope);
  }

  addVariable(name: string, kind: Variable["kind"], type: Type, modifiers = 0): number {
    const variable: Variable = { name, kind, type: valueTypeOf(type) };
    if (modifiers & NULLABLE) variable.nullable = true;
    if (modifiers & NON_NULL) variable.nonNull = true;
    if (modifiers & VOLATILE) variable.volatile = true;
    return this.variables.push(variable) - 1;
  }

  global(key: string, name: string, type: Type, modifiers = 0): number {
    let index = this.globals.get(key);
    if (index === undefined) {
      index = this.addVariable(name, "global", type, modifiers);
      this.variables[index].key = key;
      this.globals.set(key, index);
    }
    return index;
  }

  temporary(name: string, type: Type = UNKNOWN): Local {
    return { name, variable: this.addVariable(name, "temporary", type), type };
  }

  /** A local that lives to the end of the innermost block. It cannot be named until it is bound. */
  newLocal(name: string, type: Type, modifiers = 0): Local {
    const variable = this.addVariable(name, "local", type, modifiers);
    this.frames.findLast((frame) => frame.kind === "block")?.variables.push(variable);
    return { name, variable, type };
  }

  /** Settles the type of a variable that was made before its value was lowered. */
  retype(local: Local, type: Type): void {
    local.type = type;
    this.variables[local.variable].type = valueTypeOf(type);
  }

  bind(local: Local): Local {
    this.shadowed.push([local.name, this.locals.get(local.name)]);
    this.locals.set(local.name, local);
    return local;
  }

  /** Runs `lower` with `locals` bound, and then forgets all names that were bound meanwhile. */
  withNames<T>(locals: readonly Local[], lower: () => T): T {
    const mark = this.shadowed.length;
    for (const local of locals) this.bind(local);
    const result = lower();
    if (this.shadowed.length === mark) return result;
    for (const [name, local] of this.shadowed.splice(mark).reverse()) {
      if (local) this.locals.set(name, local);
      else this.locals.delete(name);
    }
    return result;
  }

  emit(instruction: Instruction, implicit = false): void {
    if (implicit) instruction.implicit = true;
    if (
      this.handler !== UNCAUGHT &&
      (instruction.op === "call" || instruction.op === "throw" || instruction.op === "catch")
    )
      this.usedHandlers.add(this.handler);
    if (this.copies > 1) instruction.duplicated = true;
    this.flow.emit(instruction);
  }

  assign(target: Place, value: Expression, span: Span, implicit = false): void {
    this.emit({ op: "assign", span, target, value, next: this.flow.label() }, implicit);
  }

  /** Goes on at a point that nothing reaches. */
  branch(
    condition: Expression,
    span: Span,
    next: Label,
    otherwise: Label,
    origin?: Branch["origin"],
    implicit = false,
  ): void {
    const branch: Branch = { op: "branch", span, condition, next, otherwise };
    if (origin) branch.origin = origin;
    this.emit(branch, implicit);
    this.flow.here = this.flow.label();
  }

  /** Goes on where `condition` holds. */
  require(condition: Expression, span: Span, otherwise: Label, origin?: Branch["origin"], implicit = false): void {
    const next = this.flow.label();
    this.branch(condition, span, next, otherwise, origin, implicit);
    this.flow.here = next;
  }

  /** Puts the value into a temporary. */
  spill(value: Value, range: Range, name = this.source.excerpt(range)): Value {
    const span = this.span(range);
    const temporary = this.temporary(name, value.type);
    temporary.exact = value.exact;
    this.assign(variablePlace(temporary.variable, span), value.expression, span);
    return localValue(temporary, span);
  }
}
