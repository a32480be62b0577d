import {
  ABSTRACT,
  type ClassOutline,
  CONSTRUCTOR,
  type FieldOutline,
  type FileOutline,
  isInherited,
  type MethodOutline,
  PRIVATE,
  PROTECTED,
  PUBLIC,
  STATIC,
} from "../outline/outline.js";
import { NONE } from "../outline/syntax-reader.js";
import type { Hierarchy } from "./hierarchy.js";
import type { Memo } from "./memo.js";
import { bindingsOf, type ClassType, OBJECT, SOME_OBJECT, substitute, type Type } from "./type.js";
import type { TypeNames } from "./type-names.js";

/** A method as a member of some class: its types are in terms of that class's type parameters. */
export interface Signature {
  method: MethodOutline;
  parameters: Type[];
  returns: Type;
  throws: Type[];
  /** The methods of supertypes that it stands in for. */
  overrides: readonly MethodOutline[];
}

export interface Field {
  outline: FieldOutline;
  type: Type;
}

/** Whether code in `from` may call a method. Protected ones count as public. */
export function isAccessible(member: MethodOutline, from: FileOutline): boolean {
  const { source } = member.owner;
  if (source.file === undefined || member.modifiers & (PUBLIC | PROTECTED)) return true;
  return member.modifiers & PRIVATE ? source === from : source.packageName === from.packageName;
}

/** The fields and methods that classes declare and inherit. */
export class Members {
  readonly declared: (method: MethodOutline) => Signature;
  /** All overloads, without those that are overridden. */
  readonly methods: (owner: ClassOutline, name: string) => Signature[];

  /** The one abstract method of a functional interface. */
  readonly functionalMethod: (owner: ClassOutline) => Signature | undefined;
  private readonly fieldOf: (heir: ClassOutline, field: FieldOutline) => Field;

  constructor(
    private readonly names: TypeNames,
    private readonly hierarchy: Hierarchy,
    memo: Memo,
  ) {
    this.declared = memo.of((method) => {
      const scope = { owner: method.owner, method };
      return {
        method,
        parameters: method.parameters.map(({ type }) => names.resolve(type, scope)),
        returns: names.resolve(method.returns, scope),
        throws: method.throws.map((type) => names.resolve(type, scope)),
        overrides: NONE,
      };
    });
    this.methods = memo.ofPair((owner, name) => this.findMethods(owner, name));
    this.fieldOf = memo.ofPair((heir, outline) => {
      const type = names.resolve(outline.type, { owner: outline.owner });
      const ancestor =
        heir === outline.owner ? undefined : hierarchy.ancestry(heir).types.get(outline.owner.qualifiedName);
      return { outline, type: ancestor ? substitute(type, bindingsOf(ancestor)) : type };
    });
    this.functionalMethod = memo.of((owner) => this.findFunctionalMethod(owner));
  }

  field(owner: ClassOutline, name: string): Field | undefined {
    for (const ancestor of this.hierarchy.ancestry(owner).declarations) {
      const outline = ancestor.fields.get(name);
      if (outline && (ancestor === owner || isInherited(outline.modifiers, ancestor, owner)))
        return this.fieldOf(owner, outline);
    }
    return undefined;
  }

  /** The classes that a file's static imports may take `name` from: those that import it by name, if any do. */
  staticImporters(source: FileOutline, name: string): { type: ClassType; onDemand: boolean }[] {
    const { staticImports } = source;
    const single = staticImports.filter((each) => each.member === name);
    return (single.length > 0 ? single : staticImports.filter(({ member }) => member === undefined)).map(
      ({ container, member }) => ({
        type: this.names.qualified(source, container),
        onDemand: member === undefined,
      }),
    );
  }

  /** The static field that a file imports as `name`. */
  importedField(source: FileOutline, name: string): Field | undefined {
    for (const { type } of this.staticImporters(source, name)) {
      const field = type.declaration && this.field(type.declaration, name);
      if (field && field.outline.modifiers & STATIC) return field;
    }
    return undefined;
  }

  private findMethods(owner: ClassOutline, name: string): Signature[] {
    if (name === CONSTRUCTOR) return (owner.methods.get(name) ?? []).map(this.declared);
    const found: Signature[] = [];
    for (const ancestor of this.hierarchy.ancestry(owner).types.values()) {
      const overloads = ancestor.declaration?.methods.get(name);
      if (!overloads) continue;
      const nearer = found.length;
      for (const method of overloads) {
        const isOwn = method.owner === owner;
        if (
          !isOwn &&
          (method.modifiers & PRIVATE || (method.modifiers & STATIC && method.owner.kind === "interface"))
        ) {
          continue;
        }
        const signature =
          isOwn || ancestor.declaration?.typeParameters.length === 0
            ? this.declared(method)
            : this.inherited(method, ancestor);
        const rival = nearer === 0 ? -1 : found.findIndex((other, i) => i < nearer && this.match(other, signature));
        if (rival < 0) {
          found.push(signature);
        } else if (this.prevails(method, found[rival].method, owner)) {
          found[rival] = { ...signature, overrides: [found[rival].method, ...found[rival].overrides] };
        } else found[rival] = { ...found[rival], overrides: [...found[rival].overrides, method] };
      }
    }
    return found;
  }

  private inherited(method: MethodOutline, from: ClassType): Signature {
    const { parameters, returns, throws } = this.declared(method);
    const bindings = bindingsOf(from);
    const seen = (type: Type): Type => substitute(type, bindings);
    return {
      method,
      parameters: parameters.map(seen),
      returns: seen(returns),
      throws: throws.map(seen),
      overrides: NONE,
    };
  }

  private match(first: Signature, second: Signature): boolean {
    if (first.parameters.length !== second.parameters.length) return false;
    // The type arguments of `new Base<>() {...}` are not written down.
    const isInferred = first.method.owner.name === "";
    const alike = (left: Type[], right: Type[]): boolean =>
      left.every(
        (type, i) =>
          (isInferred && right[i] === SOME_OBJECT) ||
          this.hierarchy.erasedName(type) === this.hierarchy.erasedName(right[i]),
      );
    return (
      alike(first.parameters, second.parameters) ||
      alike(this.declared(first.method).parameters, this.declared(second.method).parameters)
    );
  }

  /** Whether `later`, which comes after `earlier` in the ancestry of `heir`, is the one that `heir` inherits. */
  private prevails(later: MethodOutline, earlier: MethodOutline, heir: ClassOutline): boolean {
    if (earlier.owner.kind !== "interface") return false;
    if (later.owner.kind !== "interface") return heir.kind !== "interface";
    return this.hierarchy.extends(later.owner, earlier.owner);
  }

  private findFunctionalMethod(owner: ClassOutline): Signature | undefined {
    if (owner.kind !== "interface") return undefined;
    const { types } = this.hierarchy.ancestry(owner);
    const abstractNames = new Set<string>();
    for (const { declaration } of types.values()) {
      for (const [name, overloads] of declaration?.methods ?? []) {
        if (overloads.some(({ modifiers }) => modifiers & ABSTRACT)) abstractNames.add(name);
      }
    }
    const isOfObject = (method: MethodOutline): boolean =>
      method.owner.qualifiedName === OBJECT && !(method.modifiers & PROTECTED);
    let only: Signature | undefined;
    for (const name of abstractNames) {
      for (const signature of this.methods(owner, name)) {
        if (!(signature.method.modifiers & ABSTRACT) || signature.overrides.some(isOfObject)) continue;
        if (only) return undefined;
        only = signature;
      }
    }
    return only;
  }
}
