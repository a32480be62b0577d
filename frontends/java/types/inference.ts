import type { FileOutline, TypeParameter } from "../outline/outline.js";
import { type Bindings, bindingsOf, boxName, SOME_OBJECT, substitute, type Type } from "./type.js";
import type { TypeSystem } from "./type-system.js";

/** Finds what the type parameters of one call stand for, from its arguments and the type expected of it. */
export class Inference {
  /** `bindings`, if there is anything to find. */
  private readonly open: Map<TypeParameter, Type> | undefined;
  private readonly bindings: Bindings;

  /** `fixed` is what the receiver settles. */
  constructor(
    private readonly types: TypeSystem,
    private readonly from: FileOutline,
    fixed: Bindings,
    private parameters: readonly TypeParameter[],
  ) {
    this.open = parameters.length > 0 ? new Map(fixed) : undefined;
    for (const parameter of parameters) this.open?.set(parameter, SOME_OBJECT);
    this.bindings = this.open ?? fixed;
  }

  apply(type: Type): Type {
    return substitute(type, this.bindings);
  }

  /** A value of type `actual` is passed where `formal` is declared. */
  pass(formal: Type, actual: Type): void {
    if (!this.open || actual.kind === "unknown" || actual.kind === "null") return;
    if (formal.kind === "variable") this.bind(formal.parameter, actual);
    else if (formal.kind === "array" && actual.kind === "array") this.pass(formal.element, actual.element);
    else if (formal.kind === "class" && formal.args.length > 0) {
      const seen = this.types.hierarchy.asSupertype(actual, formal.name);
      for (const [i, argument] of formal.args.entries()) this.pass(argument, seen?.args[i] ?? SOME_OBJECT);
    }
  }

  /** The result, declared as `formal`, goes where `expected` is. Only settles what the arguments left open. */
  expect(formal: Type, expected: Type): void {
    if (!this.open || expected.kind !== "class") return;
    const seen = formal.kind === "class" ? this.types.hierarchy.asSupertype(formal, expected.name) : undefined;
    for (const [i, argument] of seen?.args.entries() ?? []) {
      if (argument.kind !== "variable" || this.bindings.get(argument.parameter) !== SOME_OBJECT) continue;
      this.pass(argument, expected.args[i] ?? SOME_OBJECT);
    }
  }

  private bind(parameter: TypeParameter, actual: Type): void {
    if (!this.open || !this.parameters.includes(parameter)) return;
    const { names, hierarchy } = this.types;
    const box = boxName(actual);
    const type = box ? names.qualified(this.from, box) : actual;
    const earlier = this.bindings.get(parameter) ?? SOME_OBJECT;
    if (type.kind === "primitive") return;
    const common = earlier === SOME_OBJECT ? type : hierarchy.commonType(earlier, type);
    this.open.set(parameter, common);
    if (common === SOME_OBJECT) this.parameters = this.parameters.filter((other) => other !== parameter);
  }
}

/** The parameter and result types of a lambda that is converted to `target`. */
export function functionType(types: TypeSystem, target: Type): { parameters: Type[]; returns: Type } | undefined {
  if (target.kind !== "class" || !target.declaration) return undefined;
  const method = types.members.functionalMethod(target.declaration);
  if (!method) return undefined;
  const bindings = bindingsOf(target);
  return {
    parameters: method.parameters.map((type) => substitute(type, bindings)),
    returns: substitute(method.returns, bindings),
  };
}
