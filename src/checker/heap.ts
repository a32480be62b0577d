/** A priority queue that gives the lowest priority first, and equal ones in the order in which they came. */
export class Heap<Item> {
  private readonly entries: Entry<Item>[] = [];
  private arrivals = 0;

  push(item: Item, priority: number): void {
    const { entries } = this;
    const entry = { item, priority, arrival: this.arrivals++ };
    let place = entries.length;
    for (; place > 0 && precedes(entry, entries[(place - 1) >> 1]); place = (place - 1) >> 1) {
      entries[place] = entries[(place - 1) >> 1];
    }
    entries[place] = entry;
  }

  pop(): Item | undefined {
    const { entries } = this;
    const last = entries.pop();
    if (!last || entries.length === 0) return last?.item;
    const { item } = entries[0];
    let place = 0;
    for (let child = 1; child < entries.length; child = 2 * place + 1) {
      if (child + 1 < entries.length && precedes(entries[child + 1], entries[child])) child++;
      if (!precedes(entries[child], last)) break;
      entries[place] = entries[child];
      place = child;
    }
    entries[place] = last;
    return item;
  }
}

interface Entry<Item> {
  readonly item: Item;
  readonly priority: number;
  readonly arrival: number;
}

function precedes<Item>(a: Entry<Item>, b: Entry<Item>): boolean {
  return a.priority < b.priority || (a.priority === b.priority && a.arrival < b.arrival);
}
