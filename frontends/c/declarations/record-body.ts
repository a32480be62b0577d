import { SourceFault } from "../limits.js";
import { DeclarationReader } from "./declaration-reader.js";
import type { Scope } from "./scope.js";
import type { TokenList } from "./token-list.js";
import { type Member, type MemberSource, RecordType, UNKNOWN } from "./types.js";

/** What is left of a member that cannot be read. */
const GAP: Member = { name: undefined, type: UNKNOWN };

/** The braces of a struct or union. Most code uses few of the members, so each declaration is read on demand. */
export class RecordBody implements MemberSource {
  private readonly close: number;
  /** By the index of their declaration. */
  private readonly read = new Map<number, Member[]>();

  constructor(
    private readonly list: TokenList,
    private readonly open: number,
    private readonly scope: Scope,
  ) {
    this.close = list.close(open);
  }

  members(): Member[] {
    const members: Member[] = [];
    for (let from = this.open + 1; from < this.close; from = this.endOf(from) + 1)
      members.push(...this.declaredAt(from));
    return members;
  }

  memberWith(name: string): Member | undefined {
    const { tokens } = this.list;
    for (let from = this.open + 1, at = from; at < this.close; at++) {
      if (tokens[at].text !== name) continue;
      for (let end = this.endOf(from); end < at; end = this.endOf(from)) from = end + 1;
      for (const member of this.declaredAt(from)) {
        if (member.name === name) return member;
        if (!member.name && member.type instanceof RecordType && member.type.memberType(name)) return member;
      }
    }
    return undefined;
  }

  /** Tags and enumerators that are defined inside are visible outside, so they cannot wait. */
  declareInnerNames(): void {
    const { list } = this;
    for (let from = this.open + 1, at = from; at < this.close; at++) {
      if (list.text(at) !== "{" || list.text(at - 1) === "struct" || list.text(at - 1) === "union") continue;
      for (let end = this.endOf(from); end < at; end = this.endOf(from)) from = end + 1;
      this.declaredAt(from);
    }
  }

  private endOf(from: number): number {
    return this.list.find(";", from, this.close);
  }

  private declaredAt(from: number): Member[] {
    let members = this.read.get(from);
    if (members) return members;
    members = [];
    this.read.set(from, members);
    const to = this.endOf(from);
    if (to === from || this.list.keyword(from) === "static_assert") return members;
    const reader = new DeclarationReader(this.list, this.scope, from);
    try {
      readMemberDeclaration(reader, to, members);
    } catch (error) {
      if (!(error instanceof SourceFault)) throw error;
    }
    if (reader.at !== to) members.push(GAP);
    return members;
  }
}

function readMemberDeclaration(reader: DeclarationReader, to: number, members: Member[]): void {
  const { list } = reader;
  // Only a struct that is defined on the spot is anonymous, which also keeps one from containing itself.
  const definesType = list.find("{", reader.at, to) < to;
  const specifiers = reader.specifiers(true);
  do {
    const { name, type } = reader.declarator(specifiers);
    const isBitField = reader.accept(":");
    if (isBitField) reader.at = list.itemEnd(reader.at, to);
    if (name) members.push({ name: name.text, type });
    else if (!isBitField)
      members.push(definesType && type instanceof RecordType && !type.name ? { name: undefined, type } : GAP);
  } while (reader.accept(","));
}
