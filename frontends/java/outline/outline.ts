/** What a file declares, with the bodies left out and no name resolved yet. Offsets are into the file's text. */

export const PUBLIC = 1;
export const PROTECTED = 2;
export const PRIVATE = 4;
export const STATIC = 8;
export const FINAL = 16;
export const ABSTRACT = 32;
export const NATIVE = 64;
export const SYNCHRONIZED = 128;
export const VOLATILE = 256;
export const SEALED = 512;
export const NULLABLE = 1024;
export const NON_NULL = 2048;
export const ENUM_CONSTANT = 4096;
/** Declared by the language, as a default constructor is. */
export const IMPLICIT = 8192;
export const INITIALIZED = 16384;
export const DEFAULT = 32768;

export const CONSTRUCTOR = "new";

/** A type as written. A wildcard stands as its bound, or as `?`. */
export interface TypeSyntax {
  name: string;
  args: readonly TypeSyntax[];
  dimensions: number;
}

/** Where names are looked up. */
export interface TypeScope {
  owner: ClassOutline;
  method?: MethodOutline;
}

export interface TypeParameter {
  name: string;
  bounds: TypeSyntax[];
}

export interface ParameterOutline {
  name: string;
  type: TypeSyntax;
  modifiers: number;
}

export interface MethodOutline {
  owner: ClassOutline;
  name: string;
  /** Of the name. */
  offset: number;
  modifiers: number;
  annotations: readonly string[];
  typeParameters: readonly TypeParameter[];
  parameters: readonly ParameterOutline[];
  varargs: boolean;
  returns: TypeSyntax;
  throws: readonly TypeSyntax[];
  /** The opening brace, and the offset after the closing one. */
  body: [start: number, end: number] | undefined;
}

export interface FieldOutline {
  owner: ClassOutline;
  name: string;
  offset: number;
  modifiers: number;
  type: TypeSyntax;
  /** The text of a final field's initialiser, where its type allows a compile-time constant. */
  constantText: string | undefined;
  /** The class that the initialiser creates, if it does nothing else. */
  created: TypeSyntax | ClassOutline | undefined;
}

export interface ClassOutline {
  source: FileOutline;
  kind: "class" | "interface" | "enum" | "record";
  /** Empty for an anonymous class. */
  name: string;
  /** Unique in the file: `Outer.Inner`, `Outer$1`, `Outer$2Local`. */
  key: string;
  qualifiedName: string;
  /** Of the name; of the body for an anonymous class. */
  offset: number;
  modifiers: number;
  /** The scope that the declaration stands in. */
  outer: TypeScope | undefined;
  typeParameters: readonly TypeParameter[];
  /** The superclass, if one is named, comes first. */
  supertypes: readonly TypeSyntax[];
  components: readonly ParameterOutline[];
  fields: Map<string, FieldOutline>;
  methods: Map<string, MethodOutline[]>;
  memberClasses: Map<string, ClassOutline>;
  /** The named classes in its own methods and initialisers. */
  localClasses: ClassOutline[];
  hasInstanceInitializers: boolean;
}

export interface Import {
  /** A package or a class. */
  container: string;
  /** Undefined for an import on demand. */
  member: string | undefined;
}

export interface FileOutline {
  /** Undefined for a class of the library table. */
  file: string | undefined;
  packageName: string;
  imports: Import[];
  staticImports: Import[];
  topLevel: Map<string, ClassOutline>;
  /** Every class, by the offset of its opening brace. */
  classes: Map<number, ClassOutline>;
  /** Classes that are nested too deep are left out. */
  isCut?: true;
}

export function qualify(prefix: string, name: string): string {
  return prefix === "" ? name : `${prefix}.${name}`;
}

/** Whether a field or member class of `ancestor` is one of `heir` too. The library table holds only those that are. */
export function isInherited(modifiers: number, ancestor: ClassOutline, heir: ClassOutline): boolean {
  if (modifiers & (PUBLIC | PROTECTED) || ancestor.source.file === undefined) return true;
  return !(modifiers & PRIVATE) && ancestor.source.packageName === heir.source.packageName;
}

function signatureText(method: MethodOutline): string {
  return method.parameters.map(({ type }) => type.name + "[]".repeat(type.dimensions)).join(",");
}

/** The key of a method's function in the IR. */
export function methodKey(method: MethodOutline): string {
  const signature = signatureText(method);
  const key = `${method.owner.key}.${method.name}(${signature})`;
  // `<T extends A> f(T)` and `<T extends B> f(T)` are spelt alike.
  let namesakes = 0;
  for (const other of method.owner.methods.get(method.name) ?? []) {
    if (other === method) break;
    if (signatureText(other) === signature) namesakes++;
  }
  return namesakes === 0 ? key : `${key}#${namesakes + 1}`;
}
