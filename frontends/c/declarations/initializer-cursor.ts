import type { Scope } from "./scope.js";
import { evaluate } from "./static-expression.js";
import type { TokenList } from "./token-list.js";
import { type CType, memberOf, RecordType, targetOf, UNKNOWN } from "./types.js";

/** `.name` for a member, a number for an element, undefined for a position that cannot be told. */
export type Selector = string | number | undefined;

/** What one item of a braced initialiser sets. */
export interface Slot {
  path: Selector[];
  type: CType;
  /** The struct that has the last member of the path. */
  owner: CType | undefined;
  /** The index of the value, after the designators. */
  value: number;
}

/** Follows the items of one pair of braces through the object that they initialise. */
export class InitializerCursor {
  /** Undefined once the count is lost. */
  private position: number | undefined = 0;

  constructor(
    private readonly list: TokenList,
    private readonly scope: Scope,
    private readonly type: CType,
  ) {}

  /** The slot of the item whose first token is at `from`. */
  next(from: number): Slot {
    const { list, type } = this;
    const slot: Slot = { path: [], type, owner: undefined, value: from };
    if (list.identifier(from) && list.text(from + 1) === ":") {
      this.selectMember(slot, list.text(from));
      slot.value += 2;
    }
    for (; list.text(slot.value) === "." || list.text(slot.value) === "["; slot.value = list.after(slot.value)) {
      if (list.text(slot.value) === ".") this.selectMember(slot, list.text(++slot.value));
      else {
        const index = evaluate(list, slot.value + 1, list.close(slot.value), this.scope).constant;
        this.selectElement(slot, index === undefined ? undefined : Number(index));
      }
    }
    if (slot.value === from) this.selectNext(slot);
    else if (list.text(slot.value) === "=") slot.value++;
    // After a nested designator, or with inner braces left out, the next item goes on inside this one.
    const isAggregate = slot.type.kind === "array" || slot.type instanceof RecordType;
    const opensInner = isAggregate && list.text(slot.value) !== "{" && !this.fillsWhole(slot);
    if (opensInner) {
      slot.path.push(undefined);
      slot.type = UNKNOWN;
    }
    this.position = this.position === undefined || slot.path.length > 1 ? undefined : this.position + 1;
    return slot;
  }

  private fillsWhole({ type, value }: Slot): boolean {
    const { list } = this;
    if (list.kind(value) === "string") return type.kind === "array";
    let end = value;
    while (end < list.length && list.text(end) !== "," && list.text(end) !== "}") end = list.after(end);
    const { kind } = evaluate(list, value, end, this.scope).type;
    return kind === type.kind || kind === "unknown";
  }

  private selectNext(slot: Slot): void {
    const { type, position } = this;
    const member = type instanceof RecordType && position !== undefined ? type.members?.[position] : undefined;
    if (member?.name) this.selectMember(slot, member.name);
    else if (member?.type instanceof RecordType) slot.type = member.type;
    else if (type.kind === "array") this.selectElement(slot, position);
    else if (type instanceof RecordType || type.kind === "unknown") this.selectElement(slot, undefined);
  }

  private selectMember(slot: Slot, name: string): void {
    if (slot.path.length === 0) {
      const index =
        slot.type instanceof RecordType ? slot.type.members?.findIndex((member) => member.name === name) : -1;
      this.position = index === -1 ? undefined : index;
    }
    slot.path.push(`.${name}`);
    slot.owner = slot.type;
    slot.type = memberOf(slot.type, name);
  }

  private selectElement(slot: Slot, index: number | undefined): void {
    if (slot.path.length === 0) this.position = index;
    slot.path.push(index);
    slot.type = targetOf(slot.type);
  }
}
