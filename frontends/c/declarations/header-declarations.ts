import { LIMITS } from "../limits.js";
import { outline } from "../outline.js";
import type { ActiveText } from "../preprocessor/active-text.js";
import type { Mention, Name } from "../preprocessor/names.js";
import { isPrelude } from "../preprocessor/prelude.js";
import type { SourceFile } from "../preprocessor/source-file.js";
import { FileReader } from "./file-reader.js";
import { FileScope, type HeaderReader } from "./scope.js";
import type { RecordType } from "./types.js";

/** What reading one declaration for the sake of another counts for, against the limit on nesting. */
const LOAD_DEPTH = 4;

/** A file scope that holds what the file's headers declare. */
export function scopeWithHeaders(text: ActiveText): FileScope {
  for (const header of text.pass.headers) noteMentions(header);
  const scope = new FileScope();
  scope.headers = new LazyHeaders(text, scope);
  return scope;
}

/** A file uses few of its headers' declarations, so each is expanded and read only when it is needed. */
class LazyHeaders implements HeaderReader {
  private readonly sought = new Set<Mention[]>();
  /** The offsets of the declarations that have been read. */
  private readonly done = new Map<SourceFile, Set<number>>();

  constructor(
    private readonly text: ActiveText,
    private readonly scope: FileScope,
  ) {}

  readOrdinary(name: Name): void {
    // Every prototype of a function may add attributes. Anything else is known after one declaration.
    this.readUntil(name.mentions, () => (this.scope.lookup(name)?.kind ?? "function") !== "function");
  }

  readTag(tag: Name, record: RecordType): void {
    this.readUntil(tag.tagMentions, () => record.body !== undefined);
  }

  private readUntil(mentions: Mention[] | undefined, isKnown: () => boolean): void {
    const { scope, text } = this;
    if (!mentions || this.sought.has(mentions) || scope.depth + LOAD_DEPTH > LIMITS.nesting) return;
    this.sought.add(mentions);
    const active = mentions.filter(({ part }) => part.pass === text.pass.table.pass);
    if (active.length > 1) active.sort(inReadingOrder);
    scope.depth += LOAD_DEPTH;
    for (const mention of active) {
      const { source } = mention.part;
      const done = this.done.get(source) ?? new Set();
      if (done.has(mention.declaration)) continue;
      this.done.set(source, done.add(mention.declaration));
      new FileReader(text.declarationTokens(mention), scope, source.path);
      if (isKnown()) break;
    }
    scope.depth -= LOAD_DEPTH;
  }
}

/** The project's own word comes before the prelude's. */
function inReadingOrder(a: Mention, b: Mention): number {
  const byOrigin = Number(isPrelude(a.part.source)) - Number(isPrelude(b.part.source));
  return byOrigin || a.part.activeIndex - b.part.activeIndex || a.offset - b.offset;
}

function noteMentions(header: SourceFile): void {
  if (header.outlined) return;
  header.outlined = true;
  const { parts, text, names } = header;
  let index = 0;
  outline(text, {
    name(offset, end, declaration, isTag) {
      while (index < parts.length - 1 && parts[index].end <= offset) index++;
      const name = names.at(text, offset, end);
      if (name.keyword || parts[index]?.kind !== "text") return;
      const mention = { part: parts[index], offset, declaration };
      const known = isTag ? name.tagMentions : name.mentions;
      if (known) known.push(mention);
      else if (isTag) name.tagMentions = [mention];
      else name.mentions = [mention];
    },
  });
}
