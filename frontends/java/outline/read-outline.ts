import { simpleName } from "../../../src/ir/type-names.js";
import { anonymousHeader, type Extent, skipCode } from "./code-skipper.js";
import {
  ABSTRACT,
  type ClassOutline,
  CONSTRUCTOR,
  DEFAULT,
  ENUM_CONSTANT,
  FINAL,
  type FieldOutline,
  type FileOutline,
  IMPLICIT,
  INITIALIZED,
  type MethodOutline,
  NATIVE,
  NON_NULL,
  NULLABLE,
  PRIVATE,
  PUBLIC,
  qualify,
  STATIC,
  type TypeScope,
  type TypeSyntax,
} from "./outline.js";
import { type ClassHeader, NONE, SyntaxReader, withDimensions } from "./syntax-reader.js";

/** Classes nested deeper than this are left out. */
export const MAX_CLASS_DEPTH = 100;

const VOID: TypeSyntax = { name: "void", args: NONE, dimensions: 0 };
const CONSTANT_TYPES = new Set(["int", "long", "short", "byte", "char", "boolean", "String"]);
const TYPE_ANNOTATION_PACKAGES = /^org\.(jspecify|checkerframework|eclipse\.jdt)\./;

function addMethod(method: MethodOutline): void {
  const overloads = method.owner.methods.get(method.name);
  if (overloads) overloads.push(method);
  else method.owner.methods.set(method.name, [method]);
}

function addField(
  owner: ClassOutline,
  name: string,
  offset: number,
  modifiers: number,
  type: TypeSyntax,
): FieldOutline {
  const field: FieldOutline = { owner, name, offset, modifiers, type, constantText: undefined, created: undefined };
  owner.fields.set(name, field);
  return field;
}

function newMethod(owner: ClassOutline, name: string, offset: number, modifiers: number): MethodOutline {
  return {
    owner,
    name,
    offset,
    modifiers,
    annotations: NONE,
    typeParameters: NONE,
    parameters: NONE,
    varargs: false,
    returns: VOID,
    throws: NONE,
    body: undefined,
  };
}

function ownType(owner: ClassOutline): TypeSyntax {
  return { name: owner.name, args: NONE, dimensions: 0 };
}

/** Adds the members that the language declares where the user has not. */
function addImplicitMembers(owner: ClassOutline, varargs: boolean): void {
  const implicit = (name: string, modifiers: number, parts: Partial<MethodOutline>): void =>
    addMethod(Object.assign(newMethod(owner, name, owner.offset, PUBLIC | IMPLICIT | modifiers), parts));
  const { components } = owner;
  for (const { name, type, modifiers } of components) {
    addField(owner, name, owner.offset, modifiers | PRIVATE | FINAL | IMPLICIT, type);
    if (owner.methods.get(name)?.some(({ parameters }) => parameters.length === 0)) continue;
    implicit(name, modifiers & (NULLABLE | NON_NULL), { returns: type });
  }
  const isCanonical = ({ parameters }: MethodOutline): boolean =>
    parameters.length === components.length &&
    parameters.every(({ name, type }, i) => name === components[i].name && type.name === components[i].type.name);
  const constructors = owner.methods.get(CONSTRUCTOR);
  if (owner.kind === "record" ? !constructors?.some(isCanonical) : !constructors && owner.kind !== "interface") {
    implicit(CONSTRUCTOR, 0, { parameters: components, varargs });
  }
  if (owner.kind === "enum") {
    const name = { name: "name", type: { name: "String", args: NONE, dimensions: 0 }, modifiers: 0 };
    implicit("values", STATIC, { returns: withDimensions(ownType(owner), 1) });
    implicit("valueOf", STATIC, { returns: ownType(owner), parameters: [name] });
  }
}

class OutlineReader extends SyntaxReader {
  private readonly source: FileOutline;
  private readonly keys = new Set<string>();
  private readonly localCounts = new Map<string, number>();
  private depth = 0;

  constructor(text: string, file: string | undefined) {
    super(text);
    this.source = { file, packageName: "", imports: [], staticImports: [], topLevel: new Map(), classes: new Map() };
  }

  read(): FileOutline {
    const { source } = this;
    while (!this.at("")) {
      const modifiers = this.modifiers();
      const header = this.classHeader();
      if (header) source.topLevel.set(header.name, this.classBody(header, modifiers, undefined, header.name));
      else if (this.accept("package")) source.packageName = this.dottedName();
      else if (this.accept("import")) this.importDeclaration();
      else if (this.at("{")) this.skip("brackets", undefined);
      else this.take();
    }
    return source;
  }

  private importDeclaration(): void {
    if (this.at("module") && this.peek() !== ".") return;
    const isStatic = this.accept("static");
    const name = this.dottedName();
    const member = this.accept("*") ? undefined : simpleName(name);
    const container = member === undefined ? name : name.slice(0, -member.length - 1);
    (isStatic ? this.source.staticImports : this.source.imports).push({ container, member });
    if (TYPE_ANNOTATION_PACKAGES.test(name)) this.annotatesTypes = true;
  }

  private skip(extent: Extent, scope: TypeScope | undefined): number {
    return skipCode(this, extent, (header) => {
      if (scope) this.localClass(header, scope);
    });
  }

  private localClass(header: ClassHeader, scope: TypeScope): ClassOutline {
    const { key, localClasses } = scope.owner;
    const number = (this.localCounts.get(key) ?? 0) + 1;
    this.localCounts.set(key, number);
    const modifiers = header.name === "" ? FINAL : 0;
    const local = this.classBody(header, modifiers, scope, `${key}$${number}${header.name}`);
    if (header.name !== "") localClasses.push(local);
    return local;
  }

  private classBody(header: ClassHeader, written: number, outer: TypeScope | undefined, wanted: string): ClassOutline {
    const { varargs } = this;
    const key = this.keys.has(wanted) ? `${wanted}#${this.keys.size}` : wanted;
    this.keys.add(key);
    let modifiers = written;
    if (header.kind !== "class") modifiers |= STATIC;
    if (header.kind === "record") modifiers |= FINAL;
    const owner: ClassOutline = {
      source: this.source,
      kind: header.kind,
      name: header.name,
      key,
      qualifiedName: qualify(this.source.packageName, key),
      offset: header.offset,
      modifiers,
      outer,
      typeParameters: header.typeParameters,
      supertypes: header.supertypes,
      components: header.components,
      fields: new Map(),
      methods: new Map(),
      memberClasses: new Map(),
      localClasses: [],
      hasInstanceInitializers: false,
    };
    if (this.depth >= MAX_CLASS_DEPTH) {
      this.source.isCut = true;
      this.skip("brackets", undefined);
      return owner;
    }
    this.source.classes.set(this.start, owner);
    this.depth++;
    this.take();
    const scope = { owner };
    if (owner.kind === "enum") this.enumConstants(scope);
    while (!this.at("") && !this.accept("}")) this.member(scope, varargs);
    this.depth--;
    addImplicitMembers(owner, owner.components.length > 0 && varargs);
    return owner;
  }

  private enumConstants(scope: TypeScope): void {
    const type = ownType(scope.owner);
    do {
      this.modifiers();
      if (!this.isWord) continue;
      const { start } = this;
      const field = addField(scope.owner, this.take(), start, PUBLIC | STATIC | FINAL | ENUM_CONSTANT, type);
      if (this.at("(")) this.skip("brackets", scope);
      field.created = this.at("{") ? this.localClass(anonymousHeader(type, this.start), scope) : type;
    } while (this.accept(","));
  }

  private member(scope: TypeScope, varargsComponent: boolean): void {
    const { owner } = scope;
    const inInterface = owner.kind === "interface";
    let modifiers = this.modifiers();
    const { annotations } = this;
    if (inInterface && !(modifiers & PRIVATE)) modifiers |= PUBLIC;
    if (this.at("{")) {
      if (!(modifiers & STATIC)) owner.hasInstanceInitializers = true;
      this.skip("brackets", scope);
      return;
    }
    const header = this.classHeader();
    if (header) {
      const member = this.classBody(
        header,
        modifiers | (inInterface ? STATIC : 0),
        scope,
        `${owner.key}.${header.name}`,
      );
      owner.memberClasses.set(header.name, member);
      return;
    }
    const typeParameters = this.typeParameters();
    if (!this.isWord && !this.at("@")) {
      if (!this.at("}")) this.take();
      return;
    }
    const typeStart = this.start;
    const type = this.type();
    modifiers = this.withNullness(modifiers, type);
    const isConstructor = this.at("(") || (this.at("{") && owner.kind === "record");
    if (!isConstructor && !this.isWord) return;
    const offset = isConstructor ? typeStart : this.start;
    const name = isConstructor ? CONSTRUCTOR : this.take();
    if (!isConstructor && !this.at("(")) {
      this.fields(scope, name, offset, modifiers | (inInterface ? STATIC | FINAL : 0), type);
      return;
    }
    const method = newMethod(owner, name, offset, modifiers);
    const isCompact = this.at("{");
    method.annotations = annotations;
    method.typeParameters = typeParameters;
    method.parameters = isCompact ? owner.components : this.parameters();
    method.varargs = isCompact ? varargsComponent : this.varargs;
    if (!isConstructor) method.returns = withDimensions(type, this.dimensions());
    this.methodTail(method);
  }

  private methodTail(method: MethodOutline): void {
    if (this.accept("throws")) method.throws = this.types();
    if (this.at("default")) this.skip("initializer", undefined);
    // A header that makes no sense must not cost the body its place in the outline.
    while (!this.at("{") && !this.at(";") && !this.at("}") && !this.at("")) this.take();
    if (this.at("{")) {
      method.body = [this.start, this.skip("brackets", { owner: method.owner, method })];
    } else {
      this.accept(";");
      // The library table has no bodies, and marks the methods of an interface that have one.
      const isAbstract =
        this.source.file === undefined
          ? method.owner.kind === "interface" && !(method.modifiers & (STATIC | DEFAULT))
          : !(method.modifiers & NATIVE);
      if (isAbstract) method.modifiers |= ABSTRACT;
    }
    addMethod(method);
  }

  private fields(scope: TypeScope, firstName: string, firstOffset: number, modifiers: number, type: TypeSyntax): void {
    for (let name = firstName, offset = firstOffset; ; name = this.take()) {
      const field = addField(scope.owner, name, offset, modifiers, withDimensions(type, this.dimensions()));
      if (this.accept("=")) this.initializer(field, scope);
      if (!this.accept(",") || !this.isWord) break;
      offset = this.start;
    }
    this.accept(";");
  }

  private initializer(field: FieldOutline, scope: TypeScope): void {
    const { start } = this;
    field.modifiers |= INITIALIZED;
    if (!(field.modifiers & STATIC)) scope.owner.hasInstanceInitializers = true;
    if (this.accept("new")) {
      const type = this.type();
      if (this.at("(")) {
        this.skip("brackets", scope);
        const created = this.at("{") ? this.localClass(anonymousHeader(type, this.start), scope) : type;
        if (this.at(";") || this.at(",")) field.created = created;
      }
    }
    const end = this.skip("initializer", scope);
    if (field.modifiers & FINAL && field.type.dimensions === 0 && CONSTANT_TYPES.has(field.type.name)) {
      field.constantText = this.text.slice(start, end);
    }
  }
}

/** Reads a file's declarations. Never fails: what makes no sense is passed over. */
export function readOutline(text: string, file: string | undefined): FileOutline {
  return new OutlineReader(text, file).read();
}
