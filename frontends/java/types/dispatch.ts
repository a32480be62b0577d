import type { FunctionRef } from "../../../src/ir/ir.js";
import {
  ABSTRACT,
  type ClassOutline,
  CONSTRUCTOR,
  FINAL,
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
/** A class with more subtypes than this is not searched for overriding methods. */
const MAX_SUBTYPES = 100;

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
  private readonly directSubtypes: (parent: ClassOutline) => ClassOutline[] | undefined;

  constructor(
    finder: ClassFinder,
    names: TypeNames,
    private readonly hierarchy: Hierarchy,
    private readonly members: Members,
    memo: Memo,
  ) {
    this.direct = memo.ofLink(UNKNOWN_TARGETS, (method) => this.findDirect(method));
    this.virtual = memo.ofPair((receiver, method) => this.findVirtual(receiver, method));
    this.directSubtypes = memo.of((parent) => {
      if (parent.modifiers & FINAL) return [];
      const isConfined = parent.kind === "enum" || parent.modifiers & PRIVATE || parent.outer?.method;
      const files = isConfined ? [] : finder.filesExtending(parent);
      if (files.length > MAX_SUBTYPES) return undefined;
      const sources = new Set([parent.source, ...files.map(finder.outlineOf)]);
      return [...sources].flatMap(({ classes }) =>
        [...classes.values()].filter(
          (candidate) =>
            candidate.supertypes.some(({ name }) => name.endsWith(parent.name)) &&
            names.directSupertypes(candidate).some(({ declaration }) => declaration === parent),
        ),
      );
    });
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
    const reached = new Set([receiver]);
    for (const subtype of reached) {
      const implementation = this.implementation(subtype, method);
      if (implementation && implementation.modifiers & ABSTRACT) {
        const isConcrete = subtype.kind === "class" && !(subtype.modifiers & ABSTRACT);
        const takesLambdas = !(subtype.modifiers & SEALED) && this.members.functionalMethod(subtype) !== undefined;
        open ||= isConcrete || takesLambdas || isExtensibleOutside(subtype);
      } else {
        const found = implementation ? this.direct(implementation) : UNKNOWN_TARGETS;
        for (const target of found.targets) targets.add(target);
        open ||= found.open;
      }
      const children = targets.size > MAX_TARGETS ? undefined : this.directSubtypes(subtype);
      if (!children || reached.size + children.length > MAX_SUBTYPES) return UNKNOWN_TARGETS;
      for (const child of children) reached.add(child);
    }
    return { targets: [...targets], open: open || targets.size === 0 };
  }
}
