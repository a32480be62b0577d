import {
  type BinaryOperator,
  type Branch,
  type Call,
  type Callee,
  type Expression,
  type Instruction,
  type IrFunction,
  type Place,
  type Span,
  type Step,
  UNCAUGHT,
  type Variable,
} from "../../ir/ir.js";
import type { FunctionHead } from "../../project/project.js";
import {
  CalleeCode,
  CallFlag,
  ExpressionCode,
  InstructionCode,
  InstructionFlag,
  KIND_BITS,
  PlaceFlag,
  SPAN_SLOTS,
  spanSlot,
  type Tables,
  VariableFlag,
} from "./ir-format.js";

const KIND_MASK = (1 << KIND_BITS) - 1;
const NO_ITEMS: never[] = [];

/** All readers share it, since a function refers only to what it has put there itself. */
const spans = new Array<Span>(SPAN_SLOTS);

function flag(bits: number): true | undefined {
  return bits !== 0 ? true : undefined;
}

// Nodes come in few shapes, with the fields that they lack left undefined, since V8 reads fields slowly from many.

function leaf(kind: Expression["kind"], place: Place | undefined, name?: string, value?: number): Expression {
  return { kind, place, name, value } as Expression;
}

const NULL = leaf("null", undefined);
const STRING = leaf("string", undefined);

function compound(
  kind: Expression["kind"],
  word: string | undefined,
  operand: Expression | undefined,
  parts?: Expression[],
  nonNull?: true,
): Expression {
  return {
    kind,
    operator: kind === "unary" ? word : undefined,
    type: kind === "unary" ? undefined : word,
    operand,
    captures: kind === "new" ? parts : undefined,
    operands: kind === "new" ? undefined : parts,
    nonNull,
  } as Expression;
}

/** Any instruction but an assignment, a call or a branch. */
class MinorInstruction {
  op: Instruction["op"] = "halt";
  value: Expression | undefined = undefined;
  variable: number | undefined = undefined;
  variables: number[] | undefined = undefined;
  keyword: string | undefined = undefined;
  type: string[] | undefined = undefined;
  types: string[][] | undefined = undefined;
  handler: number | undefined = undefined;
  otherwise: number | undefined = undefined;
  next: number | undefined = undefined;

  constructor(
    readonly span: Span,
    readonly macro: string | undefined,
    readonly implicit: true | undefined,
    readonly duplicated: true | undefined,
  ) {}
}

/** Reads what an `IrWriter` wrote. Equal lists and spans are one array, so what it gives must not be changed. */
export class IrReader {
  private readonly strings: readonly string[];
  private readonly lists: readonly string[][];
  private position = 0;

  constructor(
    private readonly bytes: Uint8Array,
    { strings, lists }: Tables,
  ) {
    this.strings = strings;
    this.lists = lists.map((list) => list.map((id) => strings[id]));
  }

  headAt(offset: number): FunctionHead {
    this.position = offset;
    return {
      name: this.word(),
      key: this.word(),
      local: flag(this.number()),
      variant: this.optionalNumber(),
      size: this.number(),
    };
  }

  functionAt(offset: number): IrFunction {
    const { name, key, local, variant, size } = this.headAt(offset);
    return {
      name,
      key,
      span: this.span(),
      lines: [this.number(), this.number()],
      local,
      variant,
      parameterCount: this.number(),
      variadic: flag(this.number()),
      returns: this.word() as IrFunction["returns"],
      annotations: this.number() > 0 ? this.words() : undefined,
      variables: this.variables(),
      instructions: this.instructions(size),
    };
  }

  private variables(): Variable[] {
    const variables = new Array<Variable>(this.number());
    for (let at = 0; at < variables.length; at++) {
      const flags = this.number();
      variables[at] = {
        name: this.word(),
        kind: this.word() as Variable["kind"],
        type: this.word() as Variable["type"],
        key: flags & VariableFlag.Key ? this.word() : undefined,
        fields: flags & VariableFlag.Fields ? this.wordLists() : undefined,
        nullable: flag(flags & VariableFlag.Nullable),
        nonNull: flag(flags & VariableFlag.NonNull),
        volatile: flag(flags & VariableFlag.Volatile),
        hidden: flag(flags & VariableFlag.Hidden),
      };
    }
    return variables;
  }

  private instructions(count: number): Instruction[] {
    const instructions = new Array<Instruction>(count);
    for (let at = 0; at < instructions.length; at++) instructions[at] = this.instruction();
    return instructions;
  }

  private instruction(): Instruction {
    const head = this.number();
    const span = this.span();
    const macro = head & InstructionFlag.Macro ? this.word() : undefined;
    const implicit = flag(head & InstructionFlag.Implicit);
    const duplicated = flag(head & InstructionFlag.Duplicated);
    switch (head & KIND_MASK) {
      case InstructionCode.Assign:
        return {
          op: "assign",
          span,
          macro,
          implicit,
          duplicated,
          target: this.place(),
          value: this.expression(),
          initializer: flag(head & InstructionFlag.Initializer),
          next: this.target(),
        };
      case InstructionCode.Call:
        return this.call(span, macro, implicit, duplicated);
      case InstructionCode.Branch:
        return {
          op: "branch",
          span,
          macro,
          implicit,
          duplicated,
          condition: this.expression(),
          origin: this.optionalWord() as Branch["origin"],
          otherwise: this.target(),
          next: this.target(),
        };
      default:
        return this.filled(new MinorInstruction(span, macro, implicit, duplicated), head & KIND_MASK) as Instruction;
    }
  }

  private filled(instruction: MinorInstruction, code: InstructionCode): MinorInstruction {
    switch (code) {
      case InstructionCode.Declare:
        instruction.op = "declare";
        instruction.variable = this.number();
        break;
      case InstructionCode.End:
        instruction.op = "end";
        instruction.variables = this.numbers();
        break;
      case InstructionCode.Evaluate:
        instruction.op = "evaluate";
        instruction.value = this.expression();
        break;
      case InstructionCode.Jump:
        instruction.op = "jump";
        instruction.keyword = this.optionalWord();
        break;
      case InstructionCode.Catch:
        instruction.op = "catch";
        instruction.types = this.wordLists();
        instruction.variable = this.number();
        instruction.otherwise = this.target();
        break;
      case InstructionCode.Return:
        instruction.op = "return";
        if (this.number() > 0) instruction.value = this.expression();
        return instruction;
      case InstructionCode.Throw:
        instruction.op = "throw";
        instruction.value = this.expression();
        instruction.type = this.words();
        instruction.handler = this.target();
        return instruction;
      default:
        return instruction;
    }
    instruction.next = this.target();
    return instruction;
  }

  private call(span: Span, macro: string | undefined, implicit: true | undefined, duplicated: true | undefined): Call {
    const head = this.number();
    return {
      op: "call",
      span,
      macro,
      implicit,
      duplicated,
      callee: this.callee(head),
      receiver: head & CallFlag.Receiver ? this.expression() : undefined,
      arguments: this.expressions(),
      result: head & CallFlag.Result ? this.number() : undefined,
      nonNull: head & CallFlag.NonNull ? this.numbers() : undefined,
      readOnly: head & CallFlag.ReadOnly ? this.numbers() : undefined,
      nullable: flag(head & CallFlag.Nullable),
      handler: head & CallFlag.Handler ? this.target() : undefined,
      next: this.target(),
    };
  }

  private callee(head: number): Callee {
    const code = head & KIND_MASK;
    if (code !== CalleeCode.Method) {
      const isNamed = code === CalleeCode.Named;
      return {
        kind: isNamed ? "named" : "pointer",
        name: isNamed ? this.word() : undefined,
        value: isNamed ? undefined : this.expression(),
      } as Callee;
    }
    return {
      kind: "method",
      name: this.word(),
      owners: this.words(),
      argumentTypes: this.words(),
      targets: this.many(() => ({ file: this.word(), key: this.word() })),
      open: flag(head & CallFlag.Open),
      throws: this.wordLists(),
    };
  }

  private expression(): Expression {
    return this.step() as Expression;
  }

  private step(): Step {
    const head = this.number();
    const argument = head >>> KIND_BITS;
    switch (head & KIND_MASK) {
      case ExpressionCode.Word:
        return this.strings[argument];
      case ExpressionCode.Natural:
        return leaf("integer", undefined, undefined, argument);
      case ExpressionCode.Number:
        return leaf("integer", undefined, undefined, Number(this.strings[argument]));
      case ExpressionCode.Null:
        return NULL;
      case ExpressionCode.String:
        return STRING;
      case ExpressionCode.Symbol:
        return leaf("symbol", undefined, this.strings[argument]);
      case ExpressionCode.Function:
        return leaf("function", undefined, this.strings[argument]);
      case ExpressionCode.Read:
        return leaf("read", this.place());
      case ExpressionCode.Address:
        return leaf("address", this.place());
      case ExpressionCode.Unary:
        return compound("unary", this.strings[argument], this.expression());
      case ExpressionCode.Binary:
        return {
          kind: "binary",
          operator: this.strings[argument] as BinaryOperator,
          left: this.expression(),
          right: this.expression(),
          span: this.span(),
        };
      case ExpressionCode.Instanceof:
        return compound("instanceof", this.strings[argument], this.expression());
      case ExpressionCode.New:
        return compound("new", this.strings[argument], undefined, this.expressions());
      default:
        return compound("opaque", undefined, undefined, this.expressions(), flag(argument));
    }
  }

  private expressions(): Expression[] {
    return this.steps() as Expression[];
  }

  private steps(): Step[] {
    return this.many(() => this.step());
  }

  private place(): Place {
    const flags = this.number();
    return {
      variable: this.number(),
      steps: flags & PlaceFlag.Indexed ? this.steps() : this.words(),
      span: this.span(),
      owner: flags & PlaceFlag.Owner ? this.word() : undefined,
      overlaid: flag(flags & PlaceFlag.Overlaid),
    };
  }

  private span(): Span {
    const head = this.number();
    if (head < SPAN_SLOTS) return spans[head];
    const line = head - SPAN_SLOTS;
    const span: Span = [line, this.number(), line + this.number(), this.number()];
    spans[spanSlot(line, span[1], span[3])] = span;
    return span;
  }

  private many<T>(read: () => T): T[] {
    const length = this.number();
    if (length === 0) return NO_ITEMS;
    const items = new Array<T>(length);
    for (let at = 0; at < length; at++) items[at] = read();
    return items;
  }

  private word(): string {
    return this.strings[this.number()];
  }

  private optionalWord(): string | undefined {
    const id = this.number();
    return id === 0 ? undefined : this.strings[id];
  }

  private optionalNumber(): number | undefined {
    const successor = this.number();
    return successor === 0 ? undefined : successor - 1;
  }

  private words(): string[] {
    return this.lists[this.number()];
  }

  private wordLists(): string[][] {
    return this.many(() => this.words());
  }

  private numbers(): number[] {
    return this.many(() => this.number());
  }

  private target(): number {
    return this.number() + UNCAUGHT;
  }

  private number(): number {
    let value = 0;
    for (let shift = 0; ; shift += 7) {
      const byte = this.bytes[this.position++];
      value |= (byte & 0x7f) << shift;
      if (!(byte & 0x80)) return value;
    }
  }
}
