import type { FileOutline } from "./outline/outline.js";

/** Only what has a position is referred to from more than one place. The rest is spelt out where it stands. */
const isShared = (object: object): boolean => "offset" in object || "topLevel" in object;

class Description {
  text = "";
  private readonly numbers = new Map<object, number>();
  private readonly pending: object[] = [];

  constructor(outline: FileOutline) {
    this.write(outline);
    for (const object of this.pending) this.writeFields(object);
  }

  private write(value: unknown): void {
    if (typeof value !== "object" || value === null) this.text += `${value}\0`;
    else if (Array.isArray(value)) {
      this.text += `[${value.length}\0`;
      for (const item of value) this.write(item);
    } else if (value instanceof Map || value instanceof Set) {
      this.write([...value.keys()].filter((key) => typeof key !== "number"));
      this.write([...value.values()]);
    } else if (isShared(value)) {
      if (!this.numbers.has(value)) this.numbers.set(value, this.pending.push(value));
      this.text += `#${this.numbers.get(value)}\0`;
    } else this.writeFields(value);
  }

  private writeFields(object: object): void {
    const fields = object as Record<string, unknown>;
    for (const key in fields) this.write(key === "offset" || key === "body" ? fields[key] !== undefined : fields[key]);
    this.text += "}";
  }
}

/** Spells out all of an outline but its positions in the text, which matter to the file itself only. */
export function describeDeclarations(outline: FileOutline): string {
  return new Description(outline).text;
}
