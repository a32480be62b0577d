import { cIndexKeys } from "../../../frontends/c/index-keys.js";
import { javaIndexKeys } from "../../../frontends/java/index-keys.js";
import { languageOf } from "../../project/language.js";
import { markerKey } from "../../project/project.js";

/** What a file provides: its definitions, and which of the library's `markers` it holds. */
export function indexKeys(file: string, text: string, markers: readonly string[]): string[] {
  switch (languageOf(file)) {
    case "c":
      return [...cIndexKeys(text), ...markers.filter((word) => text.includes(word)).map(markerKey)];
    case "java":
      return javaIndexKeys(text);
    default:
      return [];
  }
}
