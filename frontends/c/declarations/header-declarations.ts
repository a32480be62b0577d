import { LIMITS } from "../limits.js";
import { outline } from "../outline.js";
import type { ActiveText } from "../preprocessor/active-text.js";
import type { Name } from "../preprocessor/names.js";
import type { Part, SourceFile } from "../preprocessor/source-file.js";
import { FileReader } from "./file-reader.js";
import { FileScope } from "./scope.js";

/** What reading one declaration for the sake of another counts for, against the limit on nesting. */
const LOAD_DEPTH = 4;

/**
 * A file scope that holds what the file's headers declare. A file uses few of their declarations, so each is
 * expanded and read only when one of the names that it mentions is looked up.
 */
export function scopeWithHeaders(text: ActiveText): FileScope {
  const { headers, table } = text.pass;
  for (const header of headers) noteMentions(header);
  const loaded = new Set<Name>();
  const read = new Map<Part, Set<number>>();

  const scope: FileScope = new FileScope((name) => {
    if (!name.mentions || loaded.has(name) || scope.depth + LOAD_DEPTH > LIMITS.nesting) return false;
    loaded.add(name);
    const mentions = name.mentions.filter(({ part }) => part.pass === table.pass);
    mentions.sort((a, b) => a.part.activeIndex - b.part.activeIndex || a.offset - b.offset);
    scope.depth += LOAD_DEPTH;
    for (const mention of mentions) {
      const done = read.get(mention.part) ?? new Set();
      if (done.has(mention.declaration)) continue;
      read.set(mention.part, done.add(mention.declaration));
      new FileReader(text.declarationTokens(mention), scope, mention.part.source.path);
    }
    scope.depth -= LOAD_DEPTH;
    return true;
  });
  return scope;
}

function noteMentions(header: SourceFile): void {
  if (header.outlined) return;
  header.outlined = true;
  const { parts, text, names } = header;
  let index = 0;
  outline(text, {
    name(offset, end, declaration) {
      while (index < parts.length - 1 && parts[index].end <= offset) index++;
      const name = names.at(text, offset, end);
      if (name.keyword || parts[index]?.kind !== "text") return;
      const mention = { part: parts[index], offset, declaration };
      if (name.mentions) name.mentions.push(mention);
      else name.mentions = [mention];
    },
  });
}
