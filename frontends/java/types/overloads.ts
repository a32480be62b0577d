import { FINAL, type FileOutline } from "../outline/outline.js";
import type { Hierarchy } from "./hierarchy.js";
import { isAccessible, type Members, type Signature } from "./members.js";
import {
  type Bindings,
  boxName,
  type ClassType,
  OBJECT,
  substitute,
  type Type,
  unboxed,
  VOID,
  widens,
} from "./type.js";
import type { TypeNames } from "./type-names.js";

/** A lambda or method reference, which has no type until the overload is chosen. */
export interface FunctionShape {
  kind: "function";
  /** Unknown for a method reference. */
  arity?: number;
  /** Unknown where the body would do for both. */
  returnsValue?: boolean;
}

export type Argument = Type | FunctionShape;

/** The methods that a call may mean. */
export interface Candidates {
  signatures: Signature[];
  /** The type arguments of the receiver. */
  bindings: Bindings;
  /** No missing class can add to them. */
  isComplete: boolean;
}

export interface Overload {
  signature: Signature;
  /** The trailing arguments are packed into an array. */
  packs: boolean;
}

/** How an argument fits a parameter, from best to worst. */
const SUBTYPE = 0;
const BOXING = 1;
const PERHAPS = 2;
const NO = 3;

const ARRAY_SUPERTYPES = new Set([OBJECT, "java.lang.Cloneable", "java.io.Serializable"]);

interface Fitted extends Overload {
  /** One for each argument. */
  parameters: Type[];
  fits: number[];
}

/** The type that the argument at `position` must have. */
export function parameterAt({ signature: { parameters }, packs }: Overload, position: number): Type {
  if (!packs || position < parameters.length - 1) return parameters[position];
  const last = parameters[parameters.length - 1];
  return last.kind === "array" ? last.element : last;
}

/** Chooses among overloads as the compiler does, as far as the types are known. */
export class Overloads {
  constructor(
    private readonly names: TypeNames,
    private readonly hierarchy: Hierarchy,
    private readonly members: Members,
  ) {}

  /** The overload that is called; several if they cannot be told apart; none if none fits. */
  choose({ signatures, bindings, isComplete }: Candidates, args: readonly Argument[], from: FileOutline): Overload[] {
    const byArity: Overload[] = [];
    for (const signature of signatures) {
      if (!isAccessible(signature.method, from)) continue;
      const arity = signature.parameters.length;
      if (arity === args.length) byArity.push({ signature, packs: false });
      if (signature.method.varargs && args.length >= arity - 1) byArity.push({ signature, packs: true });
    }
    return byArity.length === 1 && isComplete ? byArity : this.chooseByType(byArity, args, bindings, from);
  }

  private chooseByType(
    overloads: Overload[],
    args: readonly Argument[],
    bindings: Bindings,
    from: FileOutline,
  ): Overload[] {
    const candidates: Fitted[] = [];
    for (const overload of overloads) {
      const parameters = args.map((_, i) => substitute(parameterAt(overload, i), bindings));
      const fits = args.map((argument, i) => this.fit(argument, parameters[i], from));
      if (!fits.includes(NO))
        candidates.push({ signature: overload.signature, packs: overload.packs, parameters, fits });
    }
    if (candidates.length <= 1) return candidates;

    const erased = (type: Argument): string => (type.kind === "function" ? "" : this.hierarchy.erasedName(type));
    const exact = candidates.filter(
      ({ packs, parameters }) =>
        !packs && args.every((each, i) => erased(each) && erased(each) === erased(parameters[i])),
    );
    if (exact.length === 1) return exact;
    const isDoubtful = (_: Argument, i: number): boolean =>
      candidates.some(({ fits }) => fits[i] === PERHAPS) &&
      candidates.some(({ parameters }) => erased(parameters[i]) !== erased(candidates[0].parameters[i]));
    if (args.some(isDoubtful)) {
      // The one doubt may be whether the last argument is already an array.
      return candidates.every(({ signature }) => signature === candidates[0].signature)
        ? candidates.slice(-1)
        : candidates;
    }

    const phase = ({ packs, fits }: Fitted): number => (packs ? 2 : fits.includes(BOXING) ? 1 : 0);
    const earliest = Math.min(...candidates.map(phase));
    const applicable = candidates.filter((candidate) => phase(candidate) === earliest);
    const best = applicable.filter((one) =>
      applicable.every((other) => one === other || this.isAsSpecific(one, other, from)),
    );
    return best.length === 1 ? best : applicable;
  }

  private isAsSpecific(one: Fitted, other: Fitted, from: FileOutline): boolean {
    const length = Math.max(one.signature.parameters.length, other.signature.parameters.length);
    for (let i = 0; i < length; i++) {
      const mine = parameterAt(one, i);
      const theirs = parameterAt(other, i);
      if (this.fit(mine, theirs, from) !== SUBTYPE) return false;
    }
    return true;
  }

  private fit(argument: Argument, declared: Type, from: FileOutline): number {
    const parameter = this.hierarchy.upperBound(declared);
    if (argument.kind === "function") return this.fitFunction(argument, parameter);
    const type = this.hierarchy.upperBound(argument);
    if (type.kind === "unknown" || parameter.kind === "unknown") return PERHAPS;
    if (parameter.kind === "primitive") {
      const value = unboxed(type);
      return value && widens(value, parameter) ? (value === type ? SUBTYPE : BOXING) : NO;
    }
    if (type.kind === "null") return SUBTYPE;
    if (type.kind === "primitive") {
      const box = boxName(type);
      return box && this.fit(this.names.qualified(from, box), parameter, from) === SUBTYPE ? BOXING : NO;
    }
    if (type.kind === "array") {
      if (parameter.kind === "class") return ARRAY_SUPERTYPES.has(parameter.name) ? SUBTYPE : NO;
      if (parameter.kind !== "array") return NO;
      if (type.element.kind !== "primitive" && parameter.element.kind !== "primitive") {
        return this.fit(type.element, parameter.element, from);
      }
      return type.element === parameter.element ? SUBTYPE : NO;
    }
    if (type.kind !== "class" || parameter.kind !== "class") return NO;
    const fit = this.fitClass(type, parameter);
    return fit === NO && argument.kind === "variable" && argument.parameter.bounds.length > 1 ? PERHAPS : fit;
  }

  private fitClass(type: ClassType, parameter: ClassType): number {
    if (parameter.name === type.name || parameter.name === OBJECT) return SUBTYPE;
    if (type.declaration) {
      const { types, isComplete } = this.hierarchy.ancestry(type.declaration);
      if (types.has(parameter.name)) return SUBTYPE;
      if (isComplete) return NO;
    }
    return (parameter.declaration?.modifiers ?? 0) & FINAL ? NO : PERHAPS;
  }

  private fitFunction({ arity, returnsValue }: FunctionShape, parameter: Type): number {
    if (parameter.kind !== "class") return parameter.kind === "unknown" ? PERHAPS : NO;
    const { declaration } = parameter;
    if (!declaration) return PERHAPS;
    const method = this.members.functionalMethod(declaration);
    if (!method)
      return declaration.kind === "interface" && !this.hierarchy.ancestry(declaration).isComplete ? PERHAPS : NO;
    if (arity !== undefined && arity !== method.parameters.length) return NO;
    return returnsValue === undefined || returnsValue === (method.returns !== VOID) ? PERHAPS : NO;
  }
}
