import { UserError } from "../project/user-error.js";

export function parseJson(text: string, fileName: string): unknown {
  const json = text.replace(/^\uFEFF/, "");
  if (json.trim() === "") throw new UserError(`${fileName}: the file is empty`);
  try {
    return JSON.parse(json);
  } catch {
    const offset = firstFault(json);
    const lines = json.slice(0, offset).split("\n");
    const cause = offset < json.length ? `unexpected ${JSON.stringify(json[offset])}` : "it ends too early";
    throw new UserError(`${fileName}:${lines.length}:${lines[lines.length - 1].length + 1}: not valid JSON: ${cause}`);
  }
}

/** `JSON.parse` does not always say where it stopped, so this finds the longest start of the text that it accepts. */
function firstFault(json: string): number {
  let accepted = 0;
  let refused = json.length + 1;
  while (refused - accepted > 1) {
    const middle = (accepted + refused) >> 1;
    if (canGoOn(json.slice(0, middle))) accepted = middle;
    else refused = middle;
  }
  return accepted;
}

function canGoOn(start: string): boolean {
  try {
    JSON.parse(start);
    return true;
  } catch (error) {
    const { message } = error as SyntaxError;
    return message.startsWith("Unexpected end") || Number(/JSON at position (\d+)/.exec(message)?.[1]) >= start.length;
  }
}

/**
 * An object of a JSON file, whose accessors refuse a field of the wrong type and say where it is.
 * Models have millions of objects, so each is checked as it is read, and its place is put in words only on failure.
 */
export class JsonObject {
  private readonly fields: Record<string, unknown>;

  constructor(
    value: unknown,
    private readonly place: () => string,
  ) {
    if (!isObject(value)) this.fail("expected a JSON object");
    this.fields = value;
  }

  fail(message: string): never {
    throw new UserError(`${this.place()}: ${message}`);
  }

  string(key: string): string {
    const value = this.fields[key];
    return typeof value === "string" ? value : this.refuse(key, "a string");
  }

  boolean(key: string): boolean {
    const value = this.fields[key];
    return typeof value === "boolean" ? value : this.refuse(key, "true or false");
  }

  strings(key: string): string[] {
    const value = this.fields[key];
    const valid = Array.isArray(value) && value.every((item) => typeof item === "string");
    return valid ? value : this.refuse(key, "a list of strings");
  }

  object(key: string): JsonObject {
    const value = this.fields[key];
    return isObject(value) ? new JsonObject(value, () => `${this.place()}: ${key}`) : this.refuse(key, "an object");
  }

  /** In messages, an item is called by the noun and its name, or else its number. */
  objects(key: string, noun: string): JsonObject[] {
    const items = this.fields[key];
    if (!Array.isArray(items)) return this.refuse(key, "a list");
    return items.map((item: unknown, index) => {
      return new JsonObject(item, () => {
        const name = isObject(item) && typeof item.name === "string" ? `'${item.name}'` : index + 1;
        return `${this.place()}: ${noun} ${name}`;
      });
    });
  }

  private refuse(key: string, expected: string): never {
    return this.fail(this.fields[key] === undefined ? `'${key}' is missing` : `'${key}' must be ${expected}`);
  }
}

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}
