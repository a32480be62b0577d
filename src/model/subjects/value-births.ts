import type { Expression } from "../../ir/ir.js";
import type { Reached } from "../../program/reach.js";
import type { Code } from "../code/code.js";
import type { Op } from "../code/op.js";
import { perCode } from "../code/per-code.js";
import { sourceOf } from "../code/regions.js";
import { isInPrecondition } from "../doubt/branches.js";
import { isFollowedBefore, onlyWordsMessage } from "../doubt/needless-tests.js";
import { DEREFERENCE, type Path } from "../facts/path.js";
import { NONZERO, Trust, ZERO } from "../facts/value.js";
import { Mark } from "../footprint.js";
import { assume } from "../walk/update.js";
import { nullTest } from "./access-labels.js";
import { namesOf } from "./aliases.js";
import type { Birth, Demand } from "./birth.js";
import { Opening } from "./openings.js";
import type { Subjects } from "./subjects.js";

/** Finds the nulls, zeros, addresses and unset locals of one function that can come to something. */
export class ValueBirths {
  constructor(
    private readonly subjects: Subjects,
    private readonly reached: Reached,
    private readonly code: Code,
    private readonly demand: Demand,
    private readonly births: Birth[],
  ) {}

  /** Where the track has such subjects. */
  get openings(): number {
    const { birth, kind, event } = this.subjects.track;
    if (event || birth === "failed") return 0;
    if (kind === "value") return Opening.NullTest | Opening.Zero;
    if (kind === "storage") return this.demand === "all" ? Opening.Declaration : 0;
    if (birth === "stack") return this.demand === "all" ? Opening.Address : 0;
    return kind === "address" ? Opening.Address | Opening.Constant : 0;
  }

  /** For an op that has one of the `openings`. */
  findAt(op: Op): void {
    if (op.kind === "declare") this.births.push(...this.declarations(op));
    else if (op.kind === "branch") this.births.push(...this.tests(op));
    else this.findLiterals(op);
  }

  private findLiterals(op: Op): void {
    const { births } = this;
    operandsOf(op).forEach((operand, position) => {
      if (!this.isLiteral(operand) || !this.literalMatters(op, position)) return;
      const holder = op.target?.target;
      const named =
        operand.kind === "address" || operand.kind === "binary"
          ? op.operands[position].left.path
          : op.call
            ? undefined
            : holder;
      const afterwards = op.kind === "assign" && holder ? { at: op.successors[0], holders: [holder] } : undefined;
      // A macro that gives null in one arm of a conditional is being defensive.
      const isArm = op.target?.root.isTemporary && this.code.ops[op.predecessors[0]]?.isFromMacro;
      births.push({
        op,
        holders: [this.code.literal(position)],
        holder: named,
        qualities: isArm || (op.kind === "return" && isInPrecondition(op)) ? ["macro"] : [],
        note: undefined,
        staysInMemory: true,
        inner: undefined,
        afterwards,
        start: beginAtOp,
      });
    });
  }

  /** Parameters that are declared as possibly null. */
  findAtEntry(): void {
    if (this.subjects.track.birth !== "null" || this.subjects.track.event || this.demand !== "all") return;
    for (const { target } of this.code.variables
      .slice(0, this.code.entryValues.length)
      .filter(({ root }) => root.variable.nullable)) {
      const note = { span: this.code.procedure.body.span };
      this.births.push(inLocation(this.code.ops[0], target, note, undefined, beginAtOp));
    }
  }

  /** Whether the location's type allows for the subject. */
  fits(cell: Path): boolean {
    const { type } = cell.root;
    if (cell.length > 0 || type === "unknown") return true;
    return this.subjects.track.birth === "zero"
      ? type !== "pointer" && type !== "struct" && type !== "array"
      : type === "pointer";
  }

  /** Whether a subject in this location is worth following. */
  matters(cell: Path): boolean {
    const { track, sinks, summaries } = this.subjects;
    const { demand, reached } = this;
    if (typeof demand === "object") return cell.name === demand.name && cell.inMemory;
    if (demand === "result") return sinks.sources(reached, "result").has(cell);
    if (track.sink) {
      const divides = track.sink === "divide" && cell.inMemory;
      if (divides && summaries.footprint(reached).has(Mark.dividesBy(cell.nameHash))) return true;
      return sinks.sources(reached, track.sink).has(cell);
    }
    if (cell.length === 0 && !cell.inMemory) return true;
    return followedCells(this.code).has(cell) || summaries.footprint(reached).has(Mark.follows(cell.nameHash));
  }

  private isLiteral(operand: Expression): boolean {
    switch (this.subjects.track.birth) {
      case "null":
        return operand.kind === "null";
      case "zero":
        return operand.kind === "integer" && operand.value === 0;
    }
    if (operand.kind === "binary" && operand.operator === "+") return this.isLiteral(operand.left);
    const isNamed = operand.kind === "address" && !operand.place.steps.includes(DEREFERENCE);
    const isStatic = isNamed && this.code.variables[operand.place.variable].root.isGlobal;
    if (this.code.procedure.language !== "c") return false;
    return this.subjects.track.birth === "stack" ? isNamed && !isStatic : isStatic || operand.kind === "string";
  }

  private literalMatters(op: Op, position: number): boolean {
    const { track, sinks, summaries } = this.subjects;
    const outlives = track.birth === "stack" && track.reads("outlives");
    if (op.kind === "return") return this.demand === "result" || outlives;
    if (!op.call) return op.target !== undefined && (outlives || this.matters(op.target));
    const keepsResult =
      op.target !== undefined &&
      (track.kind === "value" || mayBePointer(op.target)) &&
      (this.matters(op.target) || (outlives && this.isReturned(op.target)));
    if (op.model) {
      const named = op.model.outcomes.some(({ effects }) =>
        effects.some(({ effect, operand }) => op.means(operand, position) && (!track.sink || effect === track.sink)),
      );
      const comesBack = op.model.outcomes.some(
        ({ returns }) => typeof returns === "object" && op.means(returns, position),
      );
      return (named && this.demand === "all") || (keepsResult && comesBack);
    }
    if (this.demand === "all" && !track.sink) return true;
    const sink = this.demand === "all" ? track.sink : undefined;
    if (!sink && !keepsResult) return false;
    return summaries.callees(this.reached, op).some((callee) => sinks.takes(callee, position, sink, keepsResult));
  }

  private isReturned(cell: Path): boolean {
    return this.subjects.sinks.sources(this.reached, "result").has(cell);
  }

  private tests(op: Op): Birth[] {
    const { instruction, operands } = op;
    const test = nullTest(operands[0]);
    const cell = test?.term.path;
    if (instruction.op !== "branch" || !test || !cell || cell.vague || typeof this.demand === "object") return [];
    if (instruction.origin === "assert" || instruction.implicit) return [];
    const type = cell.length === 0 ? cell.root.type : "unknown";
    const isPointer = type === "pointer" || mentionsNull(instruction.condition);
    const mayBeNull = isPointer || (type === "unknown" && this.code.procedure.language === "c");
    if (this.subjects.track.birth === "null" ? !mayBeNull : isPointer) return [];
    const side = test.whenZero ? instruction.next : instruction.otherwise;
    // A function that tests what it has loaded and returns it all the same promises nothing.
    if (this.demand === "result" && this.subjects.track.birth === "zero") return [];
    const isCursor = (): boolean =>
      this.code.ops.some(({ target, operands }) => target === cell && operands[0]?.path?.goesThrough(cell));
    if (this.demand === "result" && !sourceOf(op, cell)?.call && !(isInLoopTest(this.code.ops, op) && isCursor()))
      return [];
    if (goesToUnknownMacro(this.code.ops, side)) return [];
    const names = namesOf(this.code, op, cell.target, "value");
    const isLive = ({ root }: Path): boolean => root.isGlobal || root.addressTaken || this.code.isRead(root, side);
    if (!names.some((name) => name.parent && this.matters(name.parent) && isLive(name))) return [];
    const holders = names.filter(isLive);
    if (isPointer && isFollowedBefore(this.code.ops, op, cell)) return [];
    if (this.demand === "all" && onlyWordsMessage(this.code.ops, op, side)) return [];
    const taken = test.whenZero;
    return [
      {
        op,
        holders,
        holder: cell.target,
        qualities: op.isFromMacro && !op.isLoopTest ? ["macro"] : [],
        note: { taken },
        staysInMemory: false,
        inner: undefined,
        afterwards: { at: side, holders },
        start: (walk, state): void => {
          const { subject } = state;
          state.subject = subject.heldBy([]);
          state.at = side;
          const feasible = assume(this.code, state, operands[0], taken ? NONZERO : ZERO);
          state.subject = subject;
          if (feasible && state.doubt !== Trust.Stale) walk.meet(state);
        },
      },
    ];
  }

  private declarations(op: Op): Birth[] {
    const { instruction, target } = op;
    if (instruction.op !== "declare" || !target) return [];
    const { type, fields, volatile, hidden } = target.root.variable;
    if (volatile || hidden || type === "array") return [];
    const isScalar = type !== "struct" && (type !== "unknown" || !this.hasParts(target));
    // Without a layout, the fields may overlap, as a union's do.
    const locations = isScalar ? [target] : (fields ?? []).map((steps) => target.extend(steps));
    const start: Birth["start"] = (walk, state) => {
      state.at = instruction.next;
      walk.meet(state);
    };
    return locations.map((location) =>
      inLocation(op, location, undefined, { at: instruction.next, holders: [location] }, start),
    );
  }

  private hasParts(variable: Path): boolean {
    return this.code.ops.some(({ accesses }) =>
      accesses.some(({ path }) => path !== variable && path.isPartOf(variable)),
    );
  }
}

/** A macro that is not known gets the outcome of the test, and may hand it back or assert it. */
function goesToUnknownMacro(ops: readonly Op[], side: number): boolean {
  const { kind, target, successors } = ops[side];
  const user = kind === "assign" && target?.root.isTemporary ? ops[successors[0]] : undefined;
  return (
    user !== undefined &&
    !user.model &&
    /^[A-Z\d_]+$/.test(user.calleeName ?? "") &&
    user.operands.some(({ path }) => path === target)
  );
}

function mayBePointer({ root: { variable } }: Path): boolean {
  return variable.type === "pointer" || variable.type === "unknown";
}

/** A loop's head is where its back edge arrives. */
function isInLoopTest(ops: readonly Op[], op: Op): boolean {
  const isHead = ({ predecessors, rank }: Op): boolean => predecessors.some((index) => ops[index].rank >= rank);
  return op.isLoopTest || isHead(op) || isHead(ops[op.predecessors[0] ?? 0]);
}

const beginAtOp: Birth["start"] = (walk, state) => walk.begin(state);

function inLocation(
  op: Op,
  holder: Path,
  note: Birth["note"],
  afterwards: Birth["afterwards"],
  start: Birth["start"],
): Birth {
  return {
    op,
    holders: [holder],
    holder,
    qualities: [],
    note,
    staysInMemory: false,
    inner: undefined,
    afterwards,
    start,
  };
}

function operandsOf({ instruction }: Op): readonly Expression[] {
  if (instruction.op === "call") {
    return instruction.receiver ? [instruction.receiver, ...instruction.arguments] : instruction.arguments;
  }
  return (instruction.op === "assign" || instruction.op === "return") && instruction.value ? [instruction.value] : [];
}

function mentionsNull(condition: Expression): boolean {
  if (condition.kind === "unary") return mentionsNull(condition.operand);
  return condition.kind === "binary" && (condition.left.kind === "null" || condition.right.kind === "null");
}

/** The locations whose pointers the function follows, copies or passes on. */
const followedCells = perCode(({ ops }): ReadonlySet<Path> => {
  const cells = new Set<Path>();
  for (const { accesses, operands, instruction } of ops) {
    if (instruction.op !== "branch") for (const { path } of operands) if (path) cells.add(path);
    for (const { path } of accesses) {
      for (let part = path; part.parent; part = part.parent) if (part.step === DEREFERENCE) cells.add(part.parent);
    }
  }
  return cells;
});
