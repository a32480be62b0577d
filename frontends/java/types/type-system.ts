import type { SourceTree } from "../../../src/project/project.js";
import type { FieldOutline } from "../outline/outline.js";
import { ClassFinder } from "./class-finder.js";
import { type FieldConstant, fieldConstants } from "./constants.js";
import { Dispatch } from "./dispatch.js";
import { Hierarchy } from "./hierarchy.js";
import { Members } from "./members.js";
import { Memo } from "./memo.js";
import { Overloads } from "./overloads.js";
import { TypeNames } from "./type-names.js";

/** Outlines are forgotten once they stand for this much source text. */
const MAX_CHARACTERS_HELD = 64_000_000;

/** All that is known of the project's classes. Each answer is worked out when it is first asked for. */
export class TypeSystem {
  readonly finder: ClassFinder;
  readonly names: TypeNames;
  readonly hierarchy: Hierarchy;
  readonly members: Members;
  readonly overloads: Overloads;
  readonly dispatch: Dispatch;
  readonly constantOf: (field: FieldOutline) => FieldConstant | undefined;

  constructor(tree: SourceTree) {
    const memo = new Memo(tree.dependencies);
    this.finder = new ClassFinder(tree, memo);
    this.names = new TypeNames(this.finder, memo);
    this.hierarchy = new Hierarchy(this.names, memo);
    this.members = new Members(this.names, this.hierarchy, memo);
    this.overloads = new Overloads(this.names, this.hierarchy, this.members);
    this.dispatch = new Dispatch(this.finder, this.names, this.hierarchy, this.members, memo);
    this.constantOf = fieldConstants(this.names, this.members, memo);
  }

  /** Whether it may serve another file. */
  get isReusable(): boolean {
    return this.finder.charactersHeld < MAX_CHARACTERS_HELD;
  }
}
