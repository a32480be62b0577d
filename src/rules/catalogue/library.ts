import type { Library } from "../../program/library-model.js";
import type { LoadedFile } from "./compiled.js";
import { ModelIndex } from "./model-index.js";

/** The words of a snake-case or camel-case name, in lower case, each between spaces. */
function spacedWords(name: string): string {
  const words = name.match(/[A-Z]+(?![a-z])|[A-Z]?[a-z]+/g) ?? [];
  return ` ${words.join(" ").toLowerCase()} `;
}

export function createLibrary(files: readonly LoadedFile[]): Library {
  const ours = new ModelIndex(files.filter(({ builtIn }) => builtIn));
  const theirs = new ModelIndex(files.filter(({ builtIn }) => !builtIn));
  const announcing = files.flatMap(({ locking }) => locking.announcedBy.map(spacedWords));
  const denying = files.flatMap(({ locking }) => locking.neverBy.map(spacedWords));
  return {
    modelOf: (call) => theirs.modelOf(call) ?? ours.modelOf(call),
    reentrantMarkers: [...new Set(files.flatMap(({ locking }) => locking.reentrantMarkers))],
    announcesLocking(nameOrAnnotation) {
      const words = spacedWords(nameOrAnnotation);
      const occurs = (phrase: string): boolean => words.includes(phrase);
      return announcing.some(occurs) && !denying.some(occurs);
    },
  };
}
