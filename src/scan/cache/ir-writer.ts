import {
  type Call,
  type Expression,
  type Instruction,
  type IrFunction,
  type Place,
  type Span,
  type Step,
  UNCAUGHT,
  type Variable,
} from "../../ir/ir.js";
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

const LARGEST_NATURAL = 2 ** (30 - KIND_BITS) - 1;
const LONGEST_NUMBER_BYTES = 5;

/** A node in the trie of the lists of words that one writer has met. */
class WordList {
  /** Its place in the tables. */
  id = -1;
  longer: Map<string, WordList> | undefined = undefined;
}

/** Writers take turns, and each leaves this as large as it had to be. */
let buffer = new Uint8Array(1 << 16);

/** Writes the functions of one unit, for an `IrReader`. */
export class IrWriter {
  readonly tables: Tables = { strings: [""], lists: [[]] };
  private readonly stringIds = new Map<string, number>();
  private readonly emptyList = new WordList();
  private readonly spans = new Array<Span | undefined>(SPAN_SLOTS);
  private length = 0;

  /** Good until another writer is used. */
  get bytes(): Uint8Array {
    return buffer.subarray(0, this.length);
  }

  /** Gives the function's offset. */
  append(body: IrFunction): number {
    const offset = this.length;
    const { local, variadic, variant, annotations, variables, instructions } = body;
    this.spans.fill(undefined);
    this.word(body.name);
    this.word(body.key);
    this.number(local ? 1 : 0);
    this.number(variant === undefined ? 0 : variant + 1);
    this.number(instructions.length);
    this.span(body.span);
    this.number(body.lines[0]);
    this.number(body.lines[1]);
    this.number(body.parameterCount);
    this.number(variadic ? 1 : 0);
    this.word(body.returns);
    this.number(annotations ? 1 : 0);
    if (annotations) this.words(annotations);
    this.number(variables.length);
    for (const variable of variables) this.variable(variable);
    for (const instruction of instructions) this.instruction(instruction);
    return offset;
  }

  private variable({ name, kind, type, key, fields, nullable, nonNull, volatile, hidden }: Variable): void {
    this.number(
      (key === undefined ? 0 : VariableFlag.Key) |
        (hidden ? VariableFlag.Hidden : 0) |
        (volatile ? VariableFlag.Volatile : 0) |
        (fields ? VariableFlag.Fields : 0) |
        (nullable ? VariableFlag.Nullable : 0) |
        (nonNull ? VariableFlag.NonNull : 0),
    );
    this.word(name);
    this.word(kind);
    this.word(type);
    if (key !== undefined) this.word(key);
    if (fields) this.wordLists(fields);
  }

  private head(code: number, { span, macro, implicit, duplicated }: Instruction): void {
    this.number(
      code |
        (macro === undefined ? 0 : InstructionFlag.Macro) |
        (implicit ? InstructionFlag.Implicit : 0) |
        (duplicated ? InstructionFlag.Duplicated : 0),
    );
    this.span(span);
    if (macro !== undefined) this.word(macro);
  }

  private instruction(instruction: Instruction): void {
    switch (instruction.op) {
      case "assign":
        this.head(InstructionCode.Assign | (instruction.initializer ? InstructionFlag.Initializer : 0), instruction);
        this.place(instruction.target);
        this.expression(instruction.value);
        break;
      case "call":
        this.head(InstructionCode.Call, instruction);
        this.call(instruction);
        break;
      case "branch":
        this.head(InstructionCode.Branch, instruction);
        this.expression(instruction.condition);
        this.optionalWord(instruction.origin);
        this.target(instruction.otherwise);
        break;
      case "declare":
        this.head(InstructionCode.Declare, instruction);
        this.number(instruction.variable);
        break;
      case "end":
        this.head(InstructionCode.End, instruction);
        this.numbers(instruction.variables);
        break;
      case "evaluate":
        this.head(InstructionCode.Evaluate, instruction);
        this.expression(instruction.value);
        break;
      case "jump":
        this.head(InstructionCode.Jump, instruction);
        this.optionalWord(instruction.keyword);
        break;
      case "catch":
        this.head(InstructionCode.Catch, instruction);
        this.wordLists(instruction.types);
        this.number(instruction.variable);
        this.target(instruction.otherwise);
        break;
      case "return":
        this.head(InstructionCode.Return, instruction);
        this.number(instruction.value ? 1 : 0);
        if (instruction.value) this.expression(instruction.value);
        return;
      case "throw":
        this.head(InstructionCode.Throw, instruction);
        this.expression(instruction.value);
        this.words(instruction.type);
        this.target(instruction.handler);
        return;
      case "halt":
        this.head(InstructionCode.Halt, instruction);
        return;
    }
    this.target(instruction.next);
  }

  private call({ callee, receiver, arguments: given, result, nonNull, readOnly, nullable, handler }: Call): void {
    const flags =
      (result === undefined ? 0 : CallFlag.Result) |
      (receiver ? CallFlag.Receiver : 0) |
      (handler === undefined ? 0 : CallFlag.Handler) |
      (readOnly ? CallFlag.ReadOnly : 0) |
      (nonNull ? CallFlag.NonNull : 0) |
      (nullable ? CallFlag.Nullable : 0);
    if (callee.kind === "named") {
      this.number(CalleeCode.Named | flags);
      this.word(callee.name);
    } else if (callee.kind === "pointer") {
      this.number(CalleeCode.Pointer | flags);
      this.expression(callee.value);
    } else {
      this.number(CalleeCode.Method | flags | (callee.open ? CallFlag.Open : 0));
      this.word(callee.name);
      this.words(callee.owners);
      this.words(callee.argumentTypes);
      this.number(callee.targets.length);
      for (const { file, key } of callee.targets) {
        this.word(file);
        this.word(key);
      }
      this.wordLists(callee.throws);
    }
    if (receiver) this.expression(receiver);
    this.expressions(given);
    if (result !== undefined) this.number(result);
    if (nonNull) this.numbers(nonNull);
    if (readOnly) this.numbers(readOnly);
    if (handler !== undefined) this.target(handler);
  }

  private expression(expression: Expression): void {
    switch (expression.kind) {
      case "read":
      case "address":
        this.number(expression.kind === "read" ? ExpressionCode.Read : ExpressionCode.Address);
        this.place(expression.place);
        break;
      case "integer": {
        const { value } = expression;
        if (Object.is(value & LARGEST_NATURAL, value)) this.node(ExpressionCode.Natural, value);
        else this.node(ExpressionCode.Number, this.idOf(Object.is(value, -0) ? "-0" : `${value}`));
        break;
      }
      case "binary":
        this.node(ExpressionCode.Binary, this.idOf(expression.operator));
        this.expression(expression.left);
        this.expression(expression.right);
        this.span(expression.span);
        break;
      case "null":
      case "string":
        this.number(expression.kind === "null" ? ExpressionCode.Null : ExpressionCode.String);
        break;
      case "symbol":
      case "function":
        this.node(
          expression.kind === "symbol" ? ExpressionCode.Symbol : ExpressionCode.Function,
          this.idOf(expression.name),
        );
        break;
      case "unary":
        this.node(ExpressionCode.Unary, this.idOf(expression.operator));
        this.expression(expression.operand);
        break;
      case "instanceof":
        this.node(ExpressionCode.Instanceof, this.idOf(expression.type));
        this.expression(expression.operand);
        break;
      case "new":
        this.node(ExpressionCode.New, this.idOf(expression.type));
        this.expressions(expression.captures);
        break;
      case "opaque":
        this.node(ExpressionCode.Opaque, expression.nonNull ? 1 : 0);
        this.expressions(expression.operands);
    }
  }

  private expressions(list: readonly Expression[]): void {
    this.number(list.length);
    for (const expression of list) this.expression(expression);
  }

  private place({ variable, steps, span, owner, overlaid }: Place): void {
    const list = this.listOf(steps);
    this.number(
      (owner === undefined ? 0 : PlaceFlag.Owner) |
        (overlaid ? PlaceFlag.Overlaid : 0) |
        (list < 0 ? PlaceFlag.Indexed : 0),
    );
    this.number(variable);
    this.number(list < 0 ? steps.length : list);
    if (list < 0) {
      for (const step of steps) {
        if (typeof step === "string") this.node(ExpressionCode.Word, this.idOf(step));
        else this.expression(step);
      }
    }
    this.span(span);
    if (owner !== undefined) this.word(owner);
  }

  private span(span: Span): void {
    const [line, column, endLine, endColumn] = span;
    const slot = spanSlot(line, column, endColumn);
    const other = this.spans[slot];
    if (other && other[0] === line && other[1] === column && other[2] === endLine && other[3] === endColumn) {
      this.number(slot);
      return;
    }
    this.spans[slot] = span;
    this.number(SPAN_SLOTS + line);
    this.number(column);
    this.number(endLine - line);
    this.number(endColumn);
  }

  /** -1 unless all the items are words. */
  private listOf(items: readonly Step[]): number {
    if (items.length === 0) return 0;
    let list = this.emptyList;
    for (const item of items) {
      if (typeof item !== "string") return -1;
      list.longer ??= new Map();
      let longer = list.longer.get(item);
      if (!longer) {
        longer = new WordList();
        list.longer.set(item, longer);
      }
      list = longer;
    }
    if (list.id < 0) list.id = this.tables.lists.push(items.map((item) => this.idOf(item as string))) - 1;
    return list.id;
  }

  /** Never 0, which stands for no string. */
  private idOf(text: string): number {
    let id = this.stringIds.get(text);
    if (id === undefined) {
      id = this.tables.strings.push(text) - 1;
      this.stringIds.set(text, id);
    }
    return id;
  }

  private word(text: string): void {
    this.number(this.idOf(text));
  }

  private optionalWord(text: string | undefined): void {
    this.number(text === undefined ? 0 : this.idOf(text));
  }

  private words(list: readonly string[]): void {
    this.number(this.listOf(list));
  }

  private wordLists(lists: readonly string[][]): void {
    this.number(lists.length);
    for (const list of lists) this.words(list);
  }

  private numbers(list: readonly number[]): void {
    this.number(list.length);
    for (const value of list) this.number(value);
  }

  private target(index: number): void {
    this.number(index - UNCAUGHT);
  }

  private node(code: ExpressionCode, argument: number): void {
    this.number((argument << KIND_BITS) | code);
  }

  /** Takes any 32-bit integer, and small naturals in the least room. */
  private number(value: number): void {
    if (this.length + LONGEST_NUMBER_BYTES > buffer.length) growBuffer();
    let rest = value;
    for (; rest >= 0x80 || rest < 0; rest >>>= 7) buffer[this.length++] = rest | 0x80;
    buffer[this.length++] = rest;
  }
}

function growBuffer(): void {
  const larger = new Uint8Array(2 * buffer.length);
  larger.set(buffer);
  buffer = larger;
}
