import type { ValueClass } from "../../program/library-model.js";

/** `stale`: a call may have changed it since. `blurred`: merged with other paths' values to stay within budget. */
export enum Trust {
  Sure,
  Stale,
  Blurred,
}

/** A set of integers: an interval with at most one hole. A pointer is positive, or negative for an error code. */
export class Value {
  /** The same set with the trust that was last asked for. */
  private retrusted: Value | undefined;
  private spelling: string | undefined;

  constructor(
    readonly low: number,
    readonly high: number,
    readonly hole: number | undefined = undefined,
    /** Names a constant whose number is unknown: a function, an address, an exception's class. */
    readonly symbol: string | undefined = undefined,
    readonly trust: Trust = Trust.Sure,
  ) {}

  /** A constant that is known by name only, as one from a missing header. */
  get isNamed(): boolean {
    return this.symbol?.startsWith("=") ?? false;
  }

  get isConstant(): boolean {
    return this.low === this.high;
  }

  get isZero(): boolean {
    return this.low === 0 && this.high === 0;
  }

  get isAnything(): boolean {
    return this.low === -Infinity && this.high === Infinity && this.hole === undefined && this.symbol === undefined;
  }

  has(value: number): boolean {
    return this.low <= value && value <= this.high && value !== this.hole;
  }

  equals(other: Value): boolean {
    return (
      this === other ||
      (this.low === other.low &&
        this.high === other.high &&
        this.hole === other.hole &&
        this.symbol === other.symbol &&
        this.trust === other.trust)
    );
  }

  trusted(trust: Trust): Value {
    if (trust === this.trust) return this;
    if (this.retrusted?.trust !== trust) {
      this.retrusted = new Value(this.low, this.high, this.hole, this.symbol, trust);
      this.retrusted.retrusted = this;
    }
    return this.retrusted;
  }

  overlaps(other: Value): boolean {
    const low = Math.max(this.low, other.low);
    const high = Math.min(this.high, other.high);
    return high - low > 1 || (low <= high && this.meet(other) !== undefined);
  }

  /** The intersection, or undefined when it is empty. */
  meet(other: Value): Value | undefined {
    let low = Math.max(this.low, other.low);
    let high = Math.min(this.high, other.high);
    while (low <= high && Number.isFinite(low) && (low === this.hole || low === other.hole)) low = above(low);
    while (low <= high && Number.isFinite(high) && (high === this.hole || high === other.hole)) high = -above(-high);
    if (low > high) return undefined;
    const mine = this.hole !== undefined && low < this.hole && this.hole < high ? this.hole : undefined;
    const theirs = other.hole !== undefined && low < other.hole && other.hole < high ? other.hole : undefined;
    const hole = mine === 0 ? 0 : (theirs ?? mine);
    const symbol = this.symbol ?? other.symbol;
    if (low === this.low && high === this.high && hole === this.hole && symbol === this.symbol) return this;
    const isOther = low === other.low && high === other.high && hole === other.hole && symbol === other.symbol;
    return isOther && other.trust === this.trust ? other : new Value(low, high, hole, symbol, this.trust);
  }

  /** The least value that holds both. */
  join(other: Value): Value {
    if (this.equals(other)) return this;
    const low = Math.min(this.low, other.low);
    const high = Math.max(this.high, other.high);
    const gap = (number: number | undefined): number | undefined =>
      number !== undefined && low < number && number < high && !this.has(number) && !other.has(number)
        ? number
        : undefined;
    const hole = gap(0) ?? gap(this.hole) ?? gap(other.hole);
    const symbol = this.symbol === other.symbol ? this.symbol : undefined;
    const trust = Math.max(this.trust, other.trust);
    const isSame = low === this.low && high === this.high && hole === this.hole && symbol === this.symbol;
    return isSame ? this.trusted(trust) : new Value(low, high, hole, symbol, trust);
  }

  /** Only the sign, so that there are few classes. */
  coarse(): Value {
    const { low, high } = this;
    let signs = ANYTHING;
    if (low >= 0) signs = low > 0 ? POSITIVE : high === 0 ? ZERO : NONNEGATIVE;
    else if (high <= 0) signs = high < 0 ? NEGATIVE : NONPOSITIVE;
    else if (!this.has(0)) signs = NONZERO;
    return signs.trusted(this.trust);
  }

  /** The same for equal values. */
  get key(): string {
    this.spelling ??= [this.low, this.high, this.hole, this.symbol, this.trust].join();
    return this.spelling;
  }
}

/** Beyond 2^53, adding 1 changes nothing. */
function above(value: number): number {
  return value + Math.max(1, Math.abs(value) * Number.EPSILON);
}

export const ANYTHING = new Value(-Infinity, Infinity);
export const ZERO = new Value(0, 0);
export const ONE = new Value(1, 1);
export const BOOLEAN = new Value(0, 1);
export const NONZERO = new Value(-Infinity, Infinity, 0);
export const POSITIVE = new Value(1, Infinity);
export const NEGATIVE = new Value(-Infinity, -1);
const NONPOSITIVE = new Value(-Infinity, 0);
export const NONNEGATIVE = new Value(0, Infinity);

export function constant(value: number): Value {
  if (!Number.isFinite(value)) return ANYTHING;
  return value === 0 ? ZERO : value === 1 ? ONE : new Value(value, value);
}

export function addressNamed(symbol: string): Value {
  return new Value(1, Infinity, undefined, symbol);
}

const CLASSES = {
  null: ZERO,
  nonnull: POSITIVE,
  nonzero: NONZERO,
  negative: NEGATIVE,
  nonnegative: NONNEGATIVE,
  positive: POSITIVE,
};

export function valueOfClass(name: ValueClass): Value {
  return typeof name === "number" ? constant(name) : CLASSES[name];
}
