import type { Variable } from "../../ir/ir.js";
import { linksOf } from "../../program/links.js";
import type { Procedure } from "../../program/procedure.js";
import type { Program } from "../../program/program.js";
import { Path, Root } from "../facts/path.js";
import { maskOf, type Term, TermKind, Terms } from "../facts/term.js";
import { markAccessors } from "./accessors.js";
import { OpCompiler } from "./compile.js";
import { connect } from "./control-flow.js";
import { FactLiveness, VariableLiveness } from "./liveness.js";
import type { Op } from "./op.js";
import { restateConditions } from "./restatements.js";

/** How many of the conditions that a function takes from its callers are told apart. */
const MAX_CONDITIONS = 8;

/** A function made ready for walking: built once, shared by all subjects and rules. */
export class Code {
  readonly terms = new Terms();
  readonly variables: readonly Path[];
  readonly ops: readonly Op[];
  readonly calls: readonly Op[];
  /** For each parameter, a variable that keeps its entry value: itself, unless the function assigns it. */
  readonly entryValues: readonly Path[];
  /** The terms that callers fix and that this function's decisions read. */
  readonly conditions: Term[] = [];
  readonly facts: FactLiveness;
  /** What `perCode` has memoised. */
  answers: unknown[] | undefined;
  private globals: Map<string, Path> | undefined;
  private readonly literals: Path[] = [];
  private rootCount = 0;
  private variableLiveness: VariableLiveness | undefined;

  constructor(
    readonly procedure: Procedure,
    program: Program,
  ) {
    const { variables, instructions, parameterCount } = procedure.body;
    this.variables = variables.map((variable) => this.global(variable));
    const compiler = new OpCompiler(this.variables, this.terms, procedure);
    this.ops = instructions.map((instruction, index) => compiler.compile(instruction, index));

    this.calls = this.ops.filter((op) => op.call);
    linksOf(program, procedure).byCall.forEach((link, at) => {
      if (typeof link === "number") this.calls[at].link = link;
      else this.calls[at].model = link;
    });
    for (const op of this.ops) {
      if (op.target) {
        op.earlierWriter = op.target.lastWriter;
        op.target.lastWriter = op;
      }
      if (op.kind === "assign") noteStoredAddress(op);
      for (const { path, mode } of op.accesses) {
        if (mode === "locate" && path.dereferences === 0) path.root.addressTaken = true;
      }
    }
    connect(this.ops);
    markAccessors(this, program);
    this.entryValues = this.variables.slice(0, parameterCount).map((path, position) => {
      const changes = path.isAssigned || (path.root.addressTaken && path.root.type !== "struct");
      const kept = changes ? this.newVariable(path.root.variable) : path;
      kept.root.parameter = position;
      return kept;
    });
    restateConditions(this);
    for (const term of this.terms.all) term.inMemory = term.reads.some((path) => path.inMemory);
    this.findConditions();
    this.facts = new FactLiveness(this.ops);
  }

  /** A variable's path. A global that the function does not name gets one too. */
  global(variable: Variable): Path {
    if (variable.kind !== "global") return this.newVariable(variable);
    const key = variable.key ?? variable.name;
    this.globals ??= new Map();
    const path = this.globals.get(key) ?? this.newVariable(variable);
    this.globals.set(key, path);
    return path;
  }

  /** What a literal operand points to, for the one op that has it. */
  literal(position: number): Path {
    this.literals[position] ??= this.newVariable({ name: "", kind: "temporary", type: "pointer" }).target;
    return this.literals[position];
  }

  isRead(root: Root, at: number): boolean {
    this.variableLiveness ??= new VariableLiveness(this.ops);
    return this.variableLiveness.isLive(root, at);
  }

  private newVariable(variable: Variable): Path {
    return new Path(new Root(this.rootCount++, variable));
  }

  private findConditions(): void {
    const fixed = (path: Path | undefined): boolean => !path || (!path.isAssigned && fixed(path.parent));
    const consider = (term: Term): void => {
      if (term.mirror) consider(term.mirror);
      else if (term.kind === TermKind.Read || maskOf(term) !== undefined) {
        const { path, kind } = term.kind === TermKind.Read ? term : term.left;
        if (term.fromCaller || kind !== TermKind.Read || !path || !isPortable(path) || !fixed(path.parent)) return;
        if (this.conditions.length >= MAX_CONDITIONS && path.length > 0) return;
        term.fromCaller = true;
        term.isRewritten = path.isAssigned;
        this.conditions.push(term);
      } else if (term.left !== term) {
        consider(term.left);
        if (term.right !== term.left) consider(term.right);
      }
    };
    for (const { instruction, operands, pointer, restated } of this.ops) {
      if (restated) consider(restated);
      if (instruction.op === "branch" || operands[0]?.kind === TermKind.Test) consider(operands[0]);
      if (pointer?.path?.length === 0) consider(pointer);
    }
    // A parameter that is only handed on may decide something further down.
    for (const { call, operands } of this.ops) {
      for (const term of call ? operands : []) {
        const passed = term.operator === "|" ? term.left : term;
        if (passed.kind === TermKind.Read && passed.path?.length === 0) consider(passed);
      }
    }
  }
}

function noteStoredAddress({ target, operands: [{ kind, path }] }: Op): void {
  if (kind !== TermKind.Address || !path || path.dereferences > 0 || path.root.isGlobal || !target) return;
  if (target.root === path.root || target.length === 0) return;
  if (target.dereferences > 0) path.root.storedIn = "memory";
  else path.root.storedIn ??= "aggregate";
}

/** Whether a caller can name the location too. */
export function isPortable(path: Path): boolean {
  const { parameter, variable } = path.root;
  return (parameter !== undefined || variable.kind === "global") && isNameable(path);
}

/** Whether the steps mean the same in another function. */
export function isNameable(path: Path): boolean {
  return !path.vague && path.selectors.length === 0 && !path.name.includes("#");
}
