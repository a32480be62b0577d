/**
 * A compact binary form of plain data that knows no schema. Strings and the key lists of objects go into tables that
 * all values of one encoder share, so that each value can be decoded by itself.
 */
export interface Tables {
  strings: string[];
  /** Each is a list of keys, as JSON. */
  shapes: string[];
  /** Lists of strings, by their places in `strings`. */
  lists: number[][];
}

/** Each value starts with one variable-length number: a tag in the low bits, and its argument above them. */
const TAG_BITS = 3;
const STRING = 0;
const NATURAL = 1;
const OBJECT = 2;
const ARRAY = 3;
const NATURALS = 4;
const CONSTANT = 5;
const OTHER_NUMBER = 6;
/** Four naturals that the value has had lately. All that a macro expands to has one span, which is then one array. */
const REPEATED_FOUR = 7;
const FOURS_KEPT = 64;

const CONSTANTS = [undefined, null, false, true];
/** Arguments of CONSTANT from this one on stand for lists of words, such as the steps of a place, which are decoded once. */
const FIRST_LIST = CONSTANTS.length;
const LARGEST_ARGUMENT = 2 ** (30 - TAG_BITS) - 1;

const NO_ITEMS: unknown[] = [];

/** A node in the trie of the lists of words that one encoder has met. */
class WordList {
  /** Its place in the tables. */
  id = -1;
  longer: Map<string, WordList> | undefined;
}

type ObjectWriter = (encoder: Encoder, object: object) => void;

/** A node in the trie of key lists, which all encoders share. */
class Shape {
  /** Its number in the tables of the encoder that used it last. */
  id = 0;
  usedBy = 0;
  private readonly longer: Shape[] = [];
  private compiled: ObjectWriter | undefined = undefined;

  constructor(
    readonly keys: readonly string[],
    private readonly lastKey: string,
  ) {}

  static of(object: object): Shape {
    let shape = EMPTY_SHAPE;
    for (const key in object) shape = shape.with(key);
    return shape;
  }

  /** Code of its own sees few kinds of object, and so reads their fields fast. */
  get writer(): ObjectWriter {
    this.compiled ??= new Function(
      "encoder",
      "object",
      this.keys.map((key) => `encoder.write(object[${JSON.stringify(key)}]);`).join(""),
    ) as ObjectWriter;
    return this.compiled;
  }

  private with(key: string): Shape {
    const { longer } = this;
    for (let index = 0; index < longer.length; index++) if (longer[index].lastKey === key) return longer[index];
    const shape = new Shape([...this.keys, key], key);
    longer.push(shape);
    return shape;
  }
}

const EMPTY_SHAPE = new Shape([], "");
let encoders = 0;

function isNatural(value: unknown): value is number {
  return typeof value === "number" && (value & LARGEST_ARGUMENT) === value && (value !== 0 || 1 / value > 0);
}

function slotOf(four: number[]): number {
  return (17 * four[0] + 5 * four[1] + four[3]) % FOURS_KEPT;
}

export class Encoder {
  readonly tables: Tables = { strings: [], shapes: [], lists: [] };
  private readonly stringIds = new Map<string, number>();
  private readonly emptyList = new WordList();
  private readonly number = ++encoders;
  private buffer = Buffer.allocUnsafe(1 << 11);
  private length = 0;
  private readonly fours = new Array<number[] | undefined>(FOURS_KEPT);

  get bytes(): Buffer {
    return this.buffer.subarray(0, this.length);
  }

  /** Appends a value and returns its offset. */
  append(value: unknown): number {
    const offset = this.length;
    this.fours.fill(undefined);
    this.write(value);
    return offset;
  }

  write(value: unknown): void {
    if (typeof value === "string") this.writeTag(STRING, this.stringId(value));
    else if (typeof value === "object" && value !== null) {
      if (Array.isArray(value)) this.writeArray(value);
      else this.writeObject(value);
    } else if (isNatural(value)) this.writeTag(NATURAL, value);
    else if (typeof value === "number")
      this.writeTag(OTHER_NUMBER, this.stringId(Object.is(value, -0) ? "-0" : `${value}`));
    else this.writeTag(CONSTANT, Math.max(0, CONSTANTS.indexOf(value as boolean)));
  }

  private writeArray(items: unknown[]): void {
    const { length } = items;
    if (length > 0 && typeof items[0] === "string" && this.writeIfWords(items)) return;
    let naturals = 0;
    while (naturals < length && isNatural(items[naturals])) naturals++;
    if (length === 4 && naturals === 4 && this.writeIfRepeated(items as number[])) return;
    this.writeTag(naturals === length ? NATURALS : ARRAY, length);
    if (naturals === length) for (let index = 0; index < length; index++) this.writeNumber(items[index] as number);
    else for (let index = 0; index < length; index++) this.write(items[index]);
  }

  private writeIfWords(items: unknown[]): boolean {
    let list = this.emptyList;
    for (const item of items) {
      if (typeof item !== "string") return false;
      list.longer ??= new Map();
      let longer = list.longer.get(item);
      if (!longer) {
        longer = new WordList();
        list.longer.set(item, longer);
      }
      list = longer;
    }
    if (list.id < 0) list.id = this.tables.lists.push(items.map((item) => this.stringId(item as string))) - 1;
    this.writeTag(CONSTANT, FIRST_LIST + list.id);
    return true;
  }

  private writeIfRepeated(four: number[]): boolean {
    const slot = slotOf(four);
    const other = this.fours[slot];
    this.fours[slot] = four;
    if (!other || other[0] !== four[0] || other[1] !== four[1] || other[2] !== four[2] || other[3] !== four[3])
      return false;
    this.writeTag(REPEATED_FOUR, slot);
    return true;
  }

  private writeObject(object: object): void {
    const shape = Shape.of(object);
    if (shape.usedBy !== this.number) {
      shape.usedBy = this.number;
      shape.id = this.tables.shapes.push(JSON.stringify(shape.keys)) - 1;
    }
    this.writeTag(OBJECT, shape.id);
    shape.writer(this, object);
  }

  private stringId(text: string): number {
    let id = this.stringIds.get(text);
    if (id === undefined) {
      id = this.tables.strings.push(text) - 1;
      this.stringIds.set(text, id);
    }
    return id;
  }

  private writeTag(tag: number, argument: number): void {
    this.writeNumber((argument << TAG_BITS) | tag);
  }

  private writeNumber(value: number): void {
    if (this.length + 5 > this.buffer.length) this.buffer = Buffer.concat([this.buffer], 4 * this.buffer.length);
    let rest = value;
    for (; rest >= 0x80; rest >>>= 7) this.buffer[this.length++] = rest | 0x80;
    this.buffer[this.length++] = rest;
  }
}

type ObjectReader = (decoder: Decoder) => object;

const objectReaders = new Map<string, ObjectReader>();

/** An object literal is built faster, and takes less memory, than an object that gets its keys one by one. */
function objectReader(shape: string): ObjectReader {
  let reader = objectReaders.get(shape);
  if (!reader) {
    const fields = (JSON.parse(shape) as string[]).map((key) => `${JSON.stringify(key)}: decoder.next()`);
    reader = new Function("decoder", `return {${fields.join()}};`) as ObjectReader;
    objectReaders.set(shape, reader);
  }
  return reader;
}

/** All decoders share it, since a value refers only to what it has put there itself. */
const decodedFours = new Array<number[]>(FOURS_KEPT);

/** Equal lists of words are one array, so decoded values must not be changed. */
export class Decoder {
  private readonly strings: readonly string[];
  private readonly lists: readonly string[][];
  private readonly readers: readonly ObjectReader[];
  private position = 0;

  constructor(
    private readonly bytes: Uint8Array,
    { strings, shapes, lists }: Tables,
  ) {
    this.strings = strings;
    this.lists = lists.map((list) => list.map((id) => strings[id]));
    this.readers = shapes.map(objectReader);
  }

  valueAt(offset: number): unknown {
    this.position = offset;
    return this.next();
  }

  next(): unknown {
    const head = this.readNumber();
    const argument = head >>> TAG_BITS;
    switch (head & ((1 << TAG_BITS) - 1)) {
      case STRING:
        return this.strings[argument];
      case NATURAL:
        return argument;
      case OBJECT:
        return this.readers[argument](this);
      case ARRAY:
        return this.readArray(argument);
      case NATURALS:
        return this.readNaturals(argument);
      case REPEATED_FOUR:
        return decodedFours[argument];
      case CONSTANT:
        return argument < FIRST_LIST ? CONSTANTS[argument] : this.lists[argument - FIRST_LIST];
      default:
        return Number(this.strings[argument]);
    }
  }

  private readArray(length: number): unknown[] {
    const items = new Array<unknown>(length);
    for (let index = 0; index < length; index++) items[index] = this.next();
    return items;
  }

  private readNaturals(length: number): unknown[] {
    if (length === 0) return NO_ITEMS;
    if (length === 4) {
      const four = [this.readNumber(), this.readNumber(), this.readNumber(), this.readNumber()];
      decodedFours[slotOf(four)] = four;
      return four;
    }
    const items = new Array<number>(length);
    for (let index = 0; index < length; index++) items[index] = this.readNumber();
    return items;
  }

  private readNumber(): number {
    let value = 0;
    for (let shift = 0; ; shift += 7) {
      const byte = this.bytes[this.position++];
      value |= (byte & 0x7f) << shift;
      if (!(byte & 0x80)) return value;
    }
  }
}
