import {
  type ClassOutline,
  type FileOutline,
  isInherited,
  PUBLIC,
  qualify,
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

const NO_MEMBERS: ReadonlyMap<string, ClassType> = new Map();

/** Resolves the names of types, by the scoping rules of the language. */
export class TypeNames {
  /** A class by its qualified name, which may be that of a member class. */
  readonly qualified: (from: FileOutline, name: string) => ClassType;
  /** The direct supertypes, without type arguments: those named, then the implicit superclass. */
  readonly directSupertypes: (owner: ClassOutline) => readonly ClassType[];
  /** The member classes, declared or inherited. */
  private readonly memberClasses: (owner: ClassOutline) => ReadonlyMap<string, ClassType>;
  private readonly inFile: (source: FileOutline, name: string) => ClassType | undefined;

  constructor(
    private readonly finder: ClassFinder,
    memo: Memo,
  ) {
    this.qualified = memo.ofPair((from, name) => this.findQualified(from, name));
    this.directSupertypes = memo.ofLink<ClassOutline, readonly ClassType[]>(NONE, (owner) =>
      this.findSupertypes(owner),
    );
    this.memberClasses = memo.ofLink(NO_MEMBERS, (owner) => this.findMemberClasses(owner));
    this.inFile = memo.ofPair((source, name) => this.findInFile(source, name));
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
    const couldBeImported = source.imports.some(({ member }) => member === undefined);
    return missingType(couldBeImported ? name : qualify(source.packageName, name));
  }

  /** The class `name` inside `outer`. */
  nested(outer: ClassType, name: string): ClassType {
    return (outer.declaration && this.memberClass(outer.declaration, name)) ?? missingType(`${outer.name}.${name}`);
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
    const whole = this.finder.find(name, from);
    if (whole) return classType(whole);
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

  /** A class's own members are found without its supertypes, whose names may depend on them. */
  private memberClass(owner: ClassOutline, name: string): ClassType | undefined {
    const own = owner.memberClasses.get(name);
    return own ? classType(own) : this.memberClasses(owner).get(name);
  }

  private findMemberClasses(owner: ClassOutline): ReadonlyMap<string, ClassType> {
    const members = new Map<string, ClassType>();
    for (const [name, member] of owner.memberClasses) members.set(name, classType(member));
    for (const { declaration: parent } of this.directSupertypes(owner)) {
      for (const [name, type] of parent ? this.memberClasses(parent) : NO_MEMBERS) {
        const member = type.declaration;
        if (member && !members.has(name) && isInherited(member.modifiers, member, owner)) members.set(name, type);
      }
    }
    return members.size === 0 ? NO_MEMBERS : members;
  }

  private inClass(owner: ClassOutline, name: string): Type | undefined {
    for (const parameter of owner.typeParameters) {
      if (parameter.name === name) return { kind: "variable", parameter, scope: { owner } };
    }
    return (
      this.memberClass(owner, name) ?? (owner.outer ? this.simple(name, owner.outer) : this.inFile(owner.source, name))
    );
  }

  private findInFile(source: FileOutline, name: string): ClassType | undefined {
    const own = source.topLevel.get(name);
    if (own) return classType(own);
    if (source.file === undefined) {
      const qualifiedName = libraryTable().qualifiedName(name);
      return qualifiedName === undefined ? undefined : this.qualified(source, qualifiedName);
    }
    for (const { container, member } of source.imports) {
      if (member === name) return this.findQualified(source, qualify(container, name));
    }
    for (const { container, member } of source.staticImports) {
      const type = member === name ? this.nested(this.qualified(source, container), name) : undefined;
      if (type?.declaration) return type;
    }
    const found =
      this.finder.find(qualify(source.packageName, name), source) ??
      this.importedOnDemand(source, name) ??
      this.finder.find(`java.lang.${name}`, source);
    return found && classType(found);
  }

  private importedOnDemand(source: FileOutline, name: string): ClassOutline | undefined {
    for (const { container, member: named } of [...source.imports, ...source.staticImports]) {
      if (named !== undefined) continue;
      const top = this.finder.find(`${container}.${name}`, source);
      if (top && top.modifiers & PUBLIC) return top;
      const member = this.qualified(source, container).declaration?.memberClasses.get(name);
      if (member) return member;
    }
    return undefined;
  }
}
