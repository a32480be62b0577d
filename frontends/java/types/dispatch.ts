import type { FunctionRef } from "../../../src/ir/ir.js";
import { simpleName } from "../../../src/ir/type-names.js";
import {
  ABSTRACT,
  type ClassOutline,
  CONSTRUCTOR,
  FINAL,
  type FileOutline,
  IMPLICIT,
  type MethodOutline,
  methodKey,
  PRIVATE,
  PROTECTED,
  PUBLIC,
  SEALED,
  STATIC,
} from "../outline/outline.js";
import type { ClassFinder } from "./class-finder.js";
import type { Hierarchy } from "./hierarchy.js";
import type { Members } from "./members.js";
import type { Memo } from "./memo.js";
import { OBJECT } from "./type.js";
import type { TypeNames } from "./type-names.js";

const MAX_TARGETS = 4;
/** Subtypes that are spread over more files than this are not searched: most would have a body of their own. */
const MAX_IMPLEMENTING_FILES = 16;
/** The same for a method that has a body, which few subtypes override. */
const MAX_EXTENDING_FILES = 48;

export interface Targets {
  targets: FunctionRef[];
  open: boolean;
}

export const UNKNOWN_TARGETS: Targets = { targets: [], open: true };
const NOTHING_RUNS: Targets = { targets: [], open: false };

/** Whether the front end makes a function of this method. */
export function hasFunction(method: MethodOutline): boolean {
  if (!(method.modifiers & IMPLICIT)) return method.body !== undefined;
  return method.owner.kind === "record" || (method.name === CONSTRUCTOR && method.owner.hasInstanceInitializers);
}

function isExtensibleOutside(owner: ClassOutline): boolean {
  if (owner.kind === "enum" || owner.modifiers & SEALED) return false;
  for (let each: ClassOutline | undefined = owner; each; each = each.outer?.owner) {
    if (!(each.modifiers & (PUBLIC | PROTECTED))) return false;
  }
  return true;
}

/** Finds the bodies that a call may run. */
export class Dispatch {
  /** For a call that runs `method` itself. */
  readonly direct: (method: MethodOutline) => Targets;
  /** For a call of `method` on a `receiver` or any subtype of it. */
  readonly virtual: (receiver: ClassOutline, method: MethodOutline) => Targets;
  private readonly subtypesIn: (parent: ClassOutline, source: FileOutline) => ClassOutline[];

  constructor(
    private readonly finder: ClassFinder,
    names: TypeNames,
    private readonly hierarchy: Hierarchy,
    private readonly members: Members,
    memo: Memo,
  ) {
    this.direct = memo.ofLink(UNKNOWN_TARGETS, (method) => this.findDirect(method));
    this.virtual = memo.ofPair((receiver, method) => this.findVirtual(receiver, method));
    this.subtypesIn = memo.ofPair((parent, source) =>
      [...source.classes.values()].filter(
        (candidate) =>
          candidate.supertypes.some(({ name }) => simpleName(name) === parent.name) &&
          names.directSupertypes(candidate).some(({ declaration }) => declaration === parent),
      ),
    );
  }

  /** For a call of `method` on an instance of exactly `receiver`. */
  exact(receiver: ClassOutline, method: MethodOutline): Targets {
    const implementation = this.implementation(receiver, method);
    return implementation ? this.direct(implementation) : UNKNOWN_TARGETS;
  }

  /** The constructor that runs where a subclass names none. */
  defaultSuperConstructor(owner: ClassOutline): MethodOutline | undefined {
    const constructors = this.hierarchy.superclass(owner)?.declaration?.methods.get(CONSTRUCTOR);
    return constructors?.find(({ parameters }) => parameters.length === 0);
  }

  private findDirect(method: MethodOutline): Targets {
    const { owner } = method;
    const { file } = owner.source;
    if (method.name === CONSTRUCTOR && owner.qualifiedName === OBJECT) return NOTHING_RUNS;
    if (file === undefined) return UNKNOWN_TARGETS;
    if (hasFunction(method)) return { targets: [{ file, key: methodKey(method) }], open: false };
    if (method.name !== CONSTRUCTOR) return UNKNOWN_TARGETS;
    if (owner.kind === "enum") return NOTHING_RUNS;
    const inherited = this.defaultSuperConstructor(owner);
    return inherited ? this.direct(inherited) : UNKNOWN_TARGETS;
  }

  private implementation(receiver: ClassOutline, method: MethodOutline): MethodOutline | undefined {
    if (method.modifiers & (PRIVATE | STATIC | FINAL)) return method;
    const found = this.members
      .methods(receiver, method.name)
      .find((signature) => signature.method === method || signature.overrides.includes(method))?.method;
    if (!found || found.owner === receiver || receiver.kind === "interface") return found;
    // A missing superclass may override what comes from an interface or from `Object`.
    const isWeak = found.owner.kind === "interface" || found.owner.qualifiedName === OBJECT;
    return isWeak && !this.hierarchy.ancestry(receiver).isComplete ? undefined : found;
  }

  private findVirtual(receiver: ClassOutline, method: MethodOutline): Targets {
    if (method.modifiers & (PRIVATE | STATIC | FINAL)) return this.direct(method);
    // The project's few implementations of a library type say little about the many that it does not hold.
    if (receiver.source.file === undefined || receiver.qualifiedName === OBJECT) return UNKNOWN_TARGETS;
    const targets = new Set<FunctionRef>();
    let open = false;
    /** Notes what runs in `subtype`, and says whether that is a body. */
    const visit = (subtype: ClassOutline): boolean => {
      const implementation = this.implementation(subtype, method);
      if (implementation && implementation.modifiers & ABSTRACT) {
        open ||= this.mayBeImplementedElsewhere(subtype);
        return false;
      }
      const found = implementation ? this.direct(implementation) : UNKNOWN_TARGETS;
      for (const target of found.targets) targets.add(target);
      open ||= found.open;
      return true;
    };
    let budget = method.modifiers & ABSTRACT ? MAX_IMPLEMENTING_FILES : MAX_EXTENDING_FILES;
    const reached = new Map([[receiver, visit(receiver)]]);
    for (const [parent, hasBody] of reached) {
      const files = this.finder.filesExtending(parent);
      budget -= files.length;
      if (budget < 0) return UNKNOWN_TARGETS;
      for (const file of [undefined, ...files]) {
        for (const child of this.subtypesIn(parent, file === undefined ? parent.source : this.finder.outlineOf(file))) {
          if (reached.has(child)) continue;
          const onlyInherits = hasBody && child.supertypes.length === 1 && !child.methods.has(method.name);
          reached.set(child, onlyInherits || visit(child));
          if (targets.size > MAX_TARGETS) return UNKNOWN_TARGETS;
        }
      }
    }
    return { targets: [...targets], open: open || targets.size === 0 };
  }

  /** Whether a method that is abstract in `owner` may have a body that no subtype in the project shows. */
  private mayBeImplementedElsewhere(owner: ClassOutline): boolean {
    if (owner.kind === "class" && !(owner.modifiers & ABSTRACT)) return true;
    return (
      isExtensibleOutside(owner) || (!(owner.modifiers & SEALED) && this.members.functionalMethod(owner) !== undefined)
    );
  }
}
