import type { ExceptionType } from "../../../src/ir/ir.js";
import type { ClassOutline } from "../outline/outline.js";
import type { Memo } from "./memo.js";
import { bindingsOf, type ClassType, ENUM, OBJECT, SOME_OBJECT, selfType, substituteClass, type Type } from "./type.js";
import type { TypeNames } from "./type-names.js";

export const THROWABLE = "java.lang.Throwable";
export const EXCEPTION = "java.lang.Exception";
const ERROR = "java.lang.Error";
const RUNTIME_EXCEPTION = "java.lang.RuntimeException";

/** `<A extends B, B extends C>` is followed this far. */
const MAX_BOUND_CHAIN = 8;

export interface Ancestry {
  /** The class itself, its superclasses, its interfaces and `Object`, in terms of its own type parameters. */
  types: Map<string, ClassType>;
  names: string[];
  /** Of those that are not missing. */
  declarations: ClassOutline[];
  /** No supertype is missing. */
  isComplete: boolean;
}

export function isChecked(exception: ExceptionType): boolean {
  return !exception.includes(RUNTIME_EXCEPTION) && !exception.includes(ERROR);
}

/** The supertypes of classes. */
export class Hierarchy {
  readonly ancestry: (owner: ClassOutline) => Ancestry;
  private readonly parents: (owner: ClassOutline) => ClassType[];
  private readonly superclassNames: (owner: ClassOutline) => ExceptionType;

  constructor(
    private readonly names: TypeNames,
    memo: Memo,
  ) {
    this.ancestry = memo.of((owner) => this.findAncestry(owner));
    this.parents = memo.of((owner) =>
      names.directSupertypes(owner).map((parent, i) => {
        if (parent.name === ENUM) return { ...parent, args: [selfType(owner)] };
        const args = owner.supertypes[i]?.args.map((argument) => names.resolve(argument, { owner }));
        return args?.length ? { ...parent, args } : parent;
      }),
    );
    this.superclassNames = memo.of((owner) => {
      const chain = [...this.ancestry(owner).types.values()].filter(
        ({ name, declaration }) => name !== OBJECT && declaration?.kind !== "interface",
      );
      const missing = chain.findIndex(({ declaration }) => !declaration);
      return completeException((missing < 0 ? chain : chain.slice(0, missing + 1)).map(({ name }) => name));
    });
  }

  /** With the type arguments that `owner` gives it. A missing first supertype is taken to be a class. */
  superclass(owner: ClassOutline): ClassType | undefined {
    const parents = this.parents(owner);
    const mayExtend = owner.kind === "class" && parents[0]?.declaration?.kind !== "interface";
    return mayExtend ? parents[0] : parents.at(-1);
  }

  /** The type whose members a value of `type` has: a type variable's bound, else the type itself. */
  upperBound(type: Type): Type {
    let bound = type;
    for (let i = 0; bound.kind === "variable"; i++) {
      if (i === MAX_BOUND_CHAIN) return SOME_OBJECT;
      const { parameter, scope } = bound;
      if (parameter.bounds.length === 0) return this.names.qualified(scope.owner.source, OBJECT);
      bound = this.names.resolve(parameter.bounds[0], scope);
      if (bound.kind === "array") return SOME_OBJECT;
    }
    return bound;
  }

  /** Empty where unknown. */
  erasedName(type: Type): string {
    const bound = this.upperBound(type);
    if (bound.kind === "class" || bound.kind === "primitive") return bound.name;
    if (bound.kind !== "array") return "";
    return `${this.erasedName(bound.element) || OBJECT}[]`;
  }

  /** The type's name, then those of all its supertypes. */
  ownerNames(type: Type): string[] {
    const bound = this.upperBound(type);
    if (bound.kind === "array") return [this.erasedName(bound), OBJECT];
    if (bound.kind !== "class") return bound === SOME_OBJECT ? [OBJECT] : [];
    return bound.declaration ? this.ancestry(bound.declaration).names : [bound.name, OBJECT];
  }

  /** `type` seen as its supertype `name`: `ArrayList<String>` as an `Iterable` is `Iterable<String>`. */
  asSupertype(type: Type, name: string): ClassType | undefined {
    const bound = this.upperBound(type);
    if (bound.kind !== "class") return undefined;
    if (bound.name === name) return bound;
    const ancestor = bound.declaration && this.ancestry(bound.declaration).types.get(name);
    return ancestor && substituteClass(ancestor, bindingsOf(bound));
  }

  /** Whichever of two reference types is the other's supertype. */
  commonType(first: Type, second: Type): Type {
    if (first.kind === "null" || second.kind === "null") return first.kind === "null" ? second : first;
    const mine = this.ownerNames(first);
    const theirs = this.ownerNames(second);
    if (theirs.includes(mine[0])) return first;
    return mine.includes(theirs[0]) ? second : SOME_OBJECT;
  }

  extends(owner: ClassOutline, ancestor: ClassOutline): boolean {
    return owner === ancestor || this.ancestry(owner).types.has(ancestor.qualifiedName);
  }

  exceptionType(type: Type): ExceptionType {
    const bound = this.upperBound(type);
    if (bound.kind !== "class") return [THROWABLE];
    return bound.declaration ? this.superclassNames(bound.declaration) : completeException([bound.name]);
  }

  private findAncestry(owner: ClassOutline): Ancestry {
    const types = new Map<string, ClassType>();
    for (let type: ClassType | undefined = selfType(owner); type && !types.has(type.name); ) {
      types.set(type.name, type);
      const parent: ClassType | undefined = type.declaration && this.superclass(type.declaration);
      type = parent && substituteClass(parent, bindingsOf(type));
    }
    for (const type of types.values()) {
      for (const parent of type.declaration ? this.parents(type.declaration) : []) {
        if (!types.has(parent.name)) types.set(parent.name, substituteClass(parent, bindingsOf(type)));
      }
    }
    const object = types.get(OBJECT);
    if (object && types.delete(OBJECT)) types.set(OBJECT, object);
    const declarations = [...types.values()].flatMap(({ declaration }) => declaration ?? []);
    return { types, names: [...types.keys()], declarations, isComplete: declarations.length === types.size };
  }
}

/** Guesses the superclasses above a missing class from its name. */
function completeException(known: string[]): ExceptionType {
  const last = known.at(-1);
  if (last === THROWABLE) return known;
  return [...known, last?.endsWith("Error") ? ERROR : EXCEPTION, THROWABLE];
}
