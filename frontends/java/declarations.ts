import type { FileOutline } from "./outline/outline.js";

/** The fields of an outline that are positions in the text, which matter to the file itself only. */
const POSITIONS = new Set(["offset", "body"]);

/** Spells out all of an outline but its positions. */
export function describeDeclarations(outline: FileOutline): string {
  const numbers = new Map<object, number>();
  const parts: unknown[] = [];
  const pending: object[] = [];
  const write = (value: unknown): void => {
    if (typeof value !== "object" || value === null) {
      parts.push(value);
      return;
    }
    if (!numbers.has(value)) numbers.set(value, pending.push(value));
    parts.push(`#${numbers.get(value)}`);
  };
  write(outline);
  for (const object of pending) {
    if (object instanceof Map) {
      for (const [key, value] of object) {
        if (typeof key === "string") write(key);
        write(value);
      }
    } else if (Array.isArray(object) || object instanceof Set) {
      for (const value of object) write(value);
    } else {
      const fields = object as Record<string, unknown>;
      for (const key in fields) {
        parts.push(key);
        write(POSITIONS.has(key) ? fields[key] !== undefined : fields[key]);
      }
    }
    parts.push("\n");
  }
  return parts.join("\0");
}
