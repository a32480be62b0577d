import type { Expression, Instruction, Language, Place, Span } from "../../ir/ir.js";
import type { Procedure } from "../../program/procedure.js";
import { ANY_ELEMENT, DEREFERENCE, type Path, rootBit } from "../facts/path.js";
import { type Term, TermKind, type Terms } from "../facts/term.js";
import { addressNamed, NEGATIVE, POSITIVE, Value, ZERO } from "../facts/value.js";
import { macroPointersOf } from "./macro-pointers.js";
import { type Access, Op } from "./op.js";

/** Turns the instructions of one function into ops. */
export class OpCompiler {
  private readonly language: Language;
  private readonly macroPointers: Map<number, Place> | undefined;
  private assigned: Set<number> | undefined;

  /** The first `accessCount` are those of the op at hand. */
  private readonly accesses: Access[] = [];
  private accessCount = 0;
  private readonly divisors: { term: Term; span: Span }[] = [];
  private readonly captures: Term[] = [];

  constructor(
    private readonly variables: readonly Path[],
    private readonly terms: Terms,
    private readonly procedure: Procedure,
  ) {
    this.language = procedure.language;
    this.macroPointers = this.language === "c" ? macroPointersOf(procedure.body) : undefined;
  }

  compile(instruction: Instruction, index: number): Op {
    const op = new Op(index, instruction);
    this.fill(op, instruction);
    if (this.accessCount > 0) op.accesses = this.accesses.slice(0, this.accessCount);
    this.accessCount = 0;
    if (this.divisors.length > 0) op.divisors = this.divisors.splice(0);
    if (this.captures.length > 0) op.captures = this.captures.splice(0);
    for (const { path } of op.accesses) op.roots |= rootBit(path);
    if (op.target) op.roots |= rootBit(op.target);
    return op;
  }

  private fill(op: Op, instruction: Instruction): void {
    switch (instruction.op) {
      case "assign":
        op.operands = [this.pointedBy(instruction.target) ? this.terms.vague(POSITIVE) : this.term(instruction.value)];
        op.target = this.access(instruction.target, "write");
        break;
      case "call": {
        const { callee, receiver, result } = instruction;
        op.operands = (receiver ? [receiver, ...instruction.arguments] : instruction.arguments).map((operand) =>
          this.term(operand),
        );
        // What an in-out argument holds may steer the callee too.
        for (const { kind, path } of op.operands) {
          if (kind === TermKind.Address && path?.length === 0 && path.root.type === "pointer") this.terms.read(path);
        }
        if (callee.kind === "pointer") op.pointer = this.term(callee.value);
        const through = op.pointer ?? (receiver && op.operands[0]);
        const written = callee.kind === "pointer" ? callee.value : receiver;
        if (through?.path && written?.kind === "read") {
          this.noteAccess(through.path.target, written.place.span, "read");
        }
        if (result !== undefined) op.target = this.variables[result];
        break;
      }
      case "branch":
        op.operands = [this.term(instruction.condition)];
        break;
      case "evaluate":
      case "return":
      case "throw":
        if (instruction.value) op.operands = [this.term(instruction.value)];
        break;
      case "declare":
      case "catch":
        op.target = this.variables[instruction.variable];
        break;
    }
  }

  private term(expression: Expression): Term {
    const { terms } = this;
    switch (expression.kind) {
      case "integer":
        return terms.number(expression.value);
      case "null":
        return terms.constant(ZERO);
      case "string":
        return terms.vague(POSITIVE);
      case "symbol":
        return terms.constant(
          new Value(this.language === "java" ? 1 : -Infinity, Infinity, undefined, `=${expression.name}`),
        );
      case "function":
        return terms.constant(addressNamed(expression.name));
      case "read": {
        const place = this.pointedBy(expression.place);
        if (place) return this.term({ kind: "address", place });
        return this.isUndeclaredConstant(expression.place)
          ? this.term({ kind: "symbol", name: this.variables[expression.place.variable].name })
          : terms.read(this.access(expression.place, "read"));
      }
      case "address":
        return terms.address(this.access(expression.place, "locate"));
      case "unary": {
        const operand = this.term(expression.operand);
        if (expression.operator === "!") return terms.not(operand);
        if (expression.operator === "~") return terms.binary("^", operand, terms.number(-1));
        // A negated name, such as an error code from a missing header.
        const isCode = operand.value.symbol !== undefined || (operand.path?.root.variable.kind ?? "") === "global";
        return isCode ? terms.vague(NEGATIVE) : terms.binary("-", terms.constant(ZERO), operand);
      }
      case "binary": {
        const left = this.term(expression.left);
        const right = this.term(expression.right);
        if (expression.operator === "/" || expression.operator === "%") {
          this.divisors.push({ term: right, span: expression.span });
        }
        return terms.binary(expression.operator, left, right);
      }
      case "instanceof":
        return terms.instance(this.term(expression.operand), expression.type);
      case "new":
        for (const captured of expression.captures) this.captures.push(this.term(captured));
        return terms.vague(POSITIVE);
      case "opaque":
        for (const operand of expression.operands) this.term(operand);
        return expression.nonNull ? terms.vague(POSITIVE) : terms.unknown;
    }
  }

  /** Such as `BadValue` from a header that is not in the project. */
  private isUndeclaredConstant({ variable, steps }: Place): boolean {
    const { kind, type, name } = this.variables[variable].root.variable;
    return (
      kind === "global" && type === "unknown" && steps.length === 0 && /^[A-Z]/.test(name) && !this.isAssigned(variable)
    );
  }

  private isAssigned(variable: number): boolean {
    this.assigned ??= new Set(
      this.procedure.body.instructions.map((each) => (each.op === "assign" ? each.target.variable : -1)),
    );
    return this.assigned.has(variable);
  }

  private pointedBy({ variable, steps }: Place): Place | undefined {
    return steps.length === 0 ? this.macroPointers?.get(variable) : undefined;
  }

  private access(place: Place, mode: Access["mode"]): Path {
    const pointed = place.steps[0] === DEREFERENCE ? this.macroPointers?.get(place.variable) : undefined;
    if (pointed) {
      const steps = [...pointed.steps, ...place.steps.slice(1)];
      return this.access({ ...(place.steps.length > 1 ? place : pointed), variable: pointed.variable, steps }, mode);
    }
    let path = this.variables[place.variable];
    for (const step of place.steps) path = typeof step === "string" ? path.child(step) : this.element(path, step);
    if (place.owner) path.owner = place.owner;
    if (place.overlaid) path.isOverlaid = true;
    this.noteAccess(path, place.span, mode);
    return path;
  }

  private noteAccess(path: Path, span: Span, mode: Access["mode"]): void {
    this.accesses[this.accessCount++] = { path, span, mode };
  }

  private element(array: Path, index: Expression): Path {
    const term = this.term(index);
    if (index.kind === "integer") {
      return index.value === 0 && array.step === DEREFERENCE && this.language === "c"
        ? array
        : array.child(`[${index.value}]`);
    }
    return term.vague ? array.child(ANY_ELEMENT) : array.child(`[#${term.id}]`, term.reads);
  }
}
