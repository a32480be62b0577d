import { type Instruction, type Span, UNCAUGHT } from "../src/ir/ir.js";

/** A point in a function, which may be named before its instruction exists. UNCAUGHT is a label too. */
export type Label = number;

const UNPLACED = -1;

/**
 * Collects a function's instructions. Their `next`, `otherwise` and `handler` hold labels until `finish`.
 * Jumps that the user did not write cost no instruction.
 */
export class FlowBuilder {
  private readonly instructions: Instruction[] = [];
  /** By label: the index of its instruction, or UNPLACED. */
  private readonly indices: number[] = [UNPLACED];
  /** By label: the label that it stands for, at first itself. */
  private readonly aliases: Label[] = [0];
  private readonly reached: boolean[] = [true];
  /** Where the next instruction goes. Set it to go on at a label that has no instruction yet. */
  here: Label = 0;

  /** `span` is given to the jumps that cannot be left out. */
  constructor(private readonly span: Span) {}

  get length(): number {
    return this.instructions.length;
  }

  label(): Label {
    this.indices.push(UNPLACED);
    this.reached.push(false);
    return this.aliases.push(this.aliases.length) - 1;
  }

  /** Whether the code emitted so far leads to `label`. */
  isReached(label: Label = this.here): boolean {
    return this.reached[label];
  }

  /** Puts `instruction` here, and goes on at its `next`, or at a point that nothing reaches if it has none. */
  emit(instruction: Instruction): void {
    const next = "next" in instruction ? instruction.next : undefined;
    if (this.reached[this.here]) {
      if (next !== undefined) this.reached[next] = true;
      if ("otherwise" in instruction) this.reach(instruction.otherwise);
      if ("handler" in instruction) this.reach(instruction.handler ?? UNCAUGHT);
    }
    this.indices[this.here] = this.instructions.push(instruction) - 1;
    this.here = next ?? this.label();
  }

  /** Leads from here to `target`, and goes on at a point that nothing reaches. */
  jump(target: Label): void {
    // Execution starts at index 0, and an empty endless loop needs an instruction to go round.
    if (this.instructions.length === 0 || this.resolve(target) === this.here) {
      this.emit({ op: "jump", span: this.span, implicit: true, next: target });
    } else {
      this.aliases[this.here] = target;
      if (this.reached[this.here]) this.reached[target] = true;
    }
    this.here = this.label();
  }

  /** Leads from here to `label`, which has no instruction yet, and goes on there. */
  continueAt(label: Label): void {
    this.jump(label);
    this.here = label;
  }

  /** Turns labels into indices. A label that never got an instruction leads to a `halt`. */
  finish(): Instruction[] {
    const { instructions } = this;
    let halt: number | undefined;
    const indexOf = (label: Label): number => {
      if (label === UNCAUGHT) return UNCAUGHT;
      const index = this.indices[this.resolve(label)];
      if (index !== UNPLACED) return index;
      halt ??= instructions.push({ op: "halt", span: this.span, implicit: true }) - 1;
      return halt;
    };
    for (const instruction of instructions) {
      if ("next" in instruction) instruction.next = indexOf(instruction.next);
      if ("otherwise" in instruction) instruction.otherwise = indexOf(instruction.otherwise);
      if ("handler" in instruction && instruction.handler !== undefined) {
        instruction.handler = indexOf(instruction.handler);
      }
    }
    return instructions;
  }

  private reach(label: Label): void {
    if (label !== UNCAUGHT) this.reached[label] = true;
  }

  private resolve(label: Label): Label {
    const { aliases } = this;
    let at = label;
    while (aliases[at] !== at) {
      aliases[at] = aliases[aliases[at]];
      at = aliases[at];
    }
    return at;
  }
}
