import {
  type ClassOutline,
  type FileOutline,
  isInherited,
  PUBLIC,
  qualify,
  simpleName,
  type TypeScope,
  type TypeSyntax,
} from "../outline/outline.js";
import { NONE } from "../outline/syntax-reader.js";
import type { ClassFinder } from "./class-finder.js";
import { libraryTable } from "./library-table.js";
import type { Memo } from "./memo.js";
import {
  arrayOf,
  type ClassType,
  classType,
  ENUM,
  isPrimitiveName,
  missingType,
  OBJECT,
  primitive,
  SOME_OBJECT,
  type Type,
} from "./type.js";

const IMPLICIT_SUPERCLASS = { class: OBJECT, interface: OBJECT, enum: ENUM, record: "java.lang.Record" };

/** Resolves the names of types, by the scoping rules of the language. */
export class TypeNames {
  /** A class by its qualified name, which may be that of a member class. */
  readonly qualified: (from: FileOutline, name: string) => ClassType;
  /** The direct supertypes, without type arguments: those named, then the implicit superclass. */
  readonly directSupertypes: (owner: ClassOutline) => readonly ClassType[];
  /** A member class, declared or inherited. */
  readonly memberClass: (owner: ClassOutline, name: string) => ClassOutline | undefined;
  private readonly inFile: (source: FileOutline, name: string) => ClassType | undefined;
  private readonly inClass: (owner: ClassOutline, name: string) => Type | undefined;

  constructor(
    private readonly finder: ClassFinder,
    memo: Memo,
  ) {
    this.qualified = memo.ofPair((from, name) => this.findQualified(from, name));
    this.directSupertypes = memo.ofRecursive<ClassOutline, readonly ClassType[]>(NONE, (owner) =>
      this.findSupertypes(owner),
    );
    this.memberClass = memo.ofPair((owner, name) => this.findMemberClass(owner, name));
    this.inFile = memo.ofPair((source, name) => this.findInFile(source, name));
    this.inClass = memo.ofPair((owner, name) => this.findInClass(owner, name));
  }

  resolve(syntax: TypeSyntax, scope: TypeScope): Type {
    let type = this.named(syntax.name, scope, scope.owner.source);
    if (type.kind === "class" && syntax.args.length > 0) {
      const { declaration } = type;
const args = syntax.args.map((argument, i) => {
// A bare wildcard still has the bound of its parameter.
const bound = argument.name === "?" ? declaration?.typeParameters[i]?.bounds[0] : undefined;
const implied = declaration && bound && this.named(bound.name, { owner: declaration }, declaration.source);
return implied?.kind === "class" ? implied : this.resolve(argument, scope);
});
      type = { kind: "class", name: type.name, declaration: type.declaration, args };
    }
    return arrayOf(type, syntax.dimensions);
  }

  /** The type that a simple name means in `scope`, if any is declared or imported. */
  simple(name: string, scope: TypeScope): Type | undefined {
    const { owner, method } = scope;
    const parameter = method?.typeParameters.find((candidate) => candidate.name === name);
    if (parameter) return { kind: "variable", parameter, scope };
    if (owner.localClasses.length > 0) {
      const locals = owner.localClasses.filter((local) => local.name === name && local.outer?.method === method);
      // Two blocks of one method may each declare the name.
      if (locals.length > 0) return locals.length === 1 ? classType(locals[0]) : missingType(name);
    }
    return this.inClass(owner, name);
  }

  /** The best name for a class that is neither declared nor imported by name. */
  undeclared(name: string, source: FileOutline): ClassType {
    const couldBeImported = source.imports.some(({ onDemand, isStatic }) => onDemand && !isStatic);
    return missingType(couldBeImported ? name : qualify(source.packageName, name));
  }

  /** The class `name` inside `outer`. */
  nested(outer: ClassType, name: string): ClassType {
    const member = outer.declaration && this.memberClass(outer.declaration, name);
    return member ? classType(member) : missingType(`${outer.name}.${name}`);
  }

  private named(name: string, scope: TypeScope | undefined, source: FileOutline): Type {
    if (isPrimitiveName(name)) return primitive(name);
    if (name === "?" || name === "") return SOME_OBJECT;
    const dot = name.indexOf(".");
    const first = dot < 0 ? name : name.slice(0, dot);
    const head = scope ? this.simple(first, scope) : this.inFile(source, first);
    if (dot < 0) return head ?? this.undeclared(name, source);
    if (head?.kind !== "class") return this.qualified(source, name);
    return name
      .slice(dot + 1)
      .split(".")
      .reduce((outer, part) => this.nested(outer, part), head);
  }

  private findQualified(from: FileOutline, name: string): ClassType {
    const parts = name.split(".");
    let prefix = "";
    for (const [i, part] of parts.entries()) {
      prefix = qualify(prefix, part);
      const top = this.finder.find(prefix, from);
      if (top) return parts.slice(i + 1).reduce((outer, member) => this.nested(outer, member), classType(top));
    }
    return missingType(name);
  }

  private findSupertypes(owner: ClassOutline): ClassType[] {
    const supertypes = owner.supertypes.map(({ name }) => {
      const type = this.named(name, owner.outer, owner.source);
      return type.kind === "class" ? type : missingType(name);
    });
    if (owner.qualifiedName !== OBJECT) supertypes.push(this.qualified(owner.source, IMPLICIT_SUPERCLASS[owner.kind]));
    return supertypes;
  }

  private findMemberClass(owner: ClassOutline, name: string): ClassOutline | undefined {
    const reached = new Set([owner]);
    for (const ancestor of reached) {
      const member = ancestor.memberClasses.get(name);
      if (member && (ancestor === owner || isInherited(member.modifiers, ancestor, owner))) return member;
      // One that is not inherited still hides those above it.
      if (member) continue;
      for (const { declaration } of this.directSupertypes(ancestor)) if (declaration) reached.add(declaration);
    }
    return undefined;
  }

  private findInClass(owner: ClassOutline, name: string): Type | undefined {
    const parameter = owner.typeParameters.find((candidate) => candidate.name === name);
    if (parameter) return { kind: "variable", parameter, scope: { owner } };
    const member = this.findMemberClass(owner, name);
    if (member) return classType(member);
    return owner.outer ? this.simple(name, owner.outer) : this.inFile(owner.source, name);
  }

  private findInFile(source: FileOutline, name: string): ClassType | undefined {
    const own = source.topLevel.get(name);
    if (own) return classType(own);
    if (source.file === undefined) {
      const qualifiedName = libraryTable().qualifiedName(name);
      return qualifiedName === undefined ? undefined : this.qualified(source, qualifiedName);
    }
    for (const { name: imported, isStatic, onDemand } of source.imports) {
      if (onDemand || !imported.endsWith(name) || simpleName(imported) !== name) continue;
      const type = this.qualified(source, imported);
      if (type.declaration || !isStatic) return type;
    }
    const found =
      this.finder.find(qualify(source.packageName, name), source) ??
      this.importedOnDemand(source, name) ??
      this.finder.find(`java.lang.${name}`, source);
    return found && classType(found);
  }

  private importedOnDemand(source: FileOutline, name: string): ClassOutline | undefined {
    for (const { name: container, onDemand } of source.imports) {
      if (!onDemand) continue;
      const top = this.finder.find(`${container}.${name}`, source);
      if (top && top.modifiers & PUBLIC) return top;
      const member = this.qualified(source, container).declaration?.memberClasses.get(name);
      if (member) return member;
    }
    return undefined;
  }
}
