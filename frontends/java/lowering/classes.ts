import type { IrFunction } from "../../../src/ir/ir.js";
import type { SyntaxNode } from "../../syntax-tree.js";
import {
  type ClassOutline,
  CONSTRUCTOR,
  IMPLICIT,
  type MethodOutline,
  methodKey,
  PRIVATE,
  STATIC,
  SYNCHRONIZED,
} from "../outline/outline.js";
import { NONE } from "../outline/syntax-reader.js";
import { hasFunction } from "../types/dispatch.js";
import { classType, VOID } from "../types/type.js";
import type { Body } from "./body.js";
import { callSuperImplicitly, delegates, isConstructorCall } from "./creation.js";
import { capturedLocals, type Definition, defineFunction } from "./functions.js";
import { withMonitor } from "./guarded.js";
import { type Initializers, initializersOf, lowerInitializers, ownField } from "./initializers.js";
import { classMonitor, enclosingInstance } from "./names.js";
import type { SourceFile } from "./source-file.js";
import { lowerStatements } from "./statements.js";
import { type Range, Refusal } from "./syntax.js";
import { type Local, localValue } from "./value.js";

const CLASS_DECLARATIONS = new Set([
  "class_declaration",
  "interface_declaration",
  "enum_declaration",
  "record_declaration",
  "annotation_type_declaration",
]);

export function isClassDeclaration(node: SyntaxNode): boolean {
  return CLASS_DECLARATIONS.has(node.type);
}

/** The name that reports show. */
export function displayName({ name, owner }: MethodOutline): string {
  return name === CONSTRUCTOR ? owner.name || owner.supertypes[0].name : name;
}

function constructorCallIn(source: SourceFile, block: SyntaxNode | undefined): SyntaxNode | undefined {
  const statement = block?.children.find((each) => isConstructorCall(source, each));
  return statement?.type === "expression_statement" ? statement.children[0] : statement;
}

/** Makes the functions of one class. */
class ClassLowering {
  private readonly initializers: Initializers;
  private readonly declarations = new Map<number, SyntaxNode>();

  constructor(
    private readonly source: SourceFile,
    private readonly owner: ClassOutline,
    private readonly members: readonly SyntaxNode[],
    private readonly captures: readonly Local[],
  ) {
    this.initializers = initializersOf(source, owner, members);
    for (const member of members) {
      const name = member.child("name");
      if (name && member.child("body")) this.declarations.set(name.start, member);
    }
  }

  lower(): void {
    const { source, owner } = this;
    for (const overloads of owner.methods.values())
      for (const method of overloads) if (hasFunction(method)) this.lowerMethod(method);
    this.lowerStaticInitializer();
    for (const member of this.members) {
      const block = isClassDeclaration(member) && member.child("body");
      if (block) lowerClass(source, block, this.captures);
    }
  }

  /** Makes a function, or else a problem. */
  private attempt(
    definition: Definition,
    code: readonly Range[],
    lower: (body: Body, captures: Local[]) => void,
  ): IrFunction | undefined {
    const { source } = this;
    const { nesting } = source;
    const error = code.map((range) => source.errorIn(range)).find((offset) => offset !== undefined);
    try {
      if (error === undefined) return defineFunction(source, definition, lower).made;
      source.skipFunction(definition.name, error, "syntax error");
    } catch (thrown) {
      if (!(thrown instanceof Refusal)) throw thrown;
      source.nesting = nesting;
      source.skipFunction(definition.name, definition.nameRange.start, thrown.message);
    }
    return undefined;
  }

  private lowerMethod(method: MethodOutline): void {
    const { source, owner } = this;
    const { modifiers, offset } = method;
    const declaration = modifiers & IMPLICIT ? undefined : this.declarations.get(offset);
    if (!declaration && !(modifiers & IMPLICIT)) return;
    source.handled.add(method);
    const nameRange = declaration?.child("name") ?? { start: offset, end: offset + Math.max(owner.name.length, 1) };
    const signature = source.types.members.declared(method);
    const definition: Definition = {
      name: displayName(method),
      key: methodKey(method),
      scope: { owner, method },
      hasThis: !(modifiers & STATIC),
      returns: signature.returns,
      nameRange,
      range: declaration ?? nameRange,
      parameters: method.parameters.map((parameter, i) => ({ ...parameter, type: signature.parameters[i] })),
      captures: modifiers & STATIC ? NONE : this.captures,
    };
    const isConstructor = method.name === CONSTRUCTOR;
    const block = declaration?.child("body");
    const code = [...(block ? [block] : NONE), ...(isConstructor ? this.initializers.instance : NONE)];
    const made = this.attempt(definition, code, (body, captures) => {
      if (isConstructor) this.constructorCode(body, declaration, nameRange, captures);
      else if (block) methodCode(body, method, block, nameRange);
      else
        body.emit(
          { op: "return", span: body.span(nameRange), value: ownField(body, method.name, nameRange).expression },
          true,
        );
    });
    if (made && modifiers & PRIVATE) made.local = true;
    if (made && method.annotations.length > 0) made.annotations = [...method.annotations];
  }

  private constructorCode(body: Body, declaration: SyntaxNode | undefined, nameRange: Range, captures: Local[]): void {
    const { source, owner } = this;
    const block = declaration?.child("body");
    const initialize = (): void => {
      // The initialisers see no parameter.
      const { locals, scope, copies } = body;
      body.locals = new Map(captures.map((local) => [local.name, local]));
      body.scope = { owner };
      body.copies = this.initializers.instance.length > 0 ? this.initializingConstructors() : 1;
      lowerInitializers(body, this.initializers.instance);
      Object.assign(body, { locals, scope, copies });
    };
    body.afterSuperCall = initialize;
    if (!constructorCallIn(source, block)) {
      callSuperImplicitly(body, nameRange);
      initialize();
    }
    const parameters = owner.components.map(({ name }) => body.locals.get(name));
    if (block) lowerStatements(body, block.children, block.end);
    if (declaration?.type === "constructor_declaration") return;
    const span = body.span(nameRange);
    for (const parameter of parameters) {
      const field = parameter && ownField(body, parameter.name, nameRange).expression;
      if (field?.kind === "read" && parameter)
        body.assign(field.place, localValue(parameter, span).expression, span, true);
    }
  }

  private initializingConstructors(): number {
    const { source } = this;
    return (this.owner.methods.get(CONSTRUCTOR) ?? []).filter(({ offset }) => {
      const call = constructorCallIn(source, this.declarations.get(offset)?.child("body"));
      return !call || !delegates(source, call);
    }).length;
  }

  private lowerStaticInitializer(): void {
    const { owner } = this;
    const parts = this.initializers.static;
    if (parts.length === 0) return;
    const definition: Definition = {
      name: "static initializer",
      key: `${owner.key}.static`,
      scope: { owner },
      hasThis: false,
      returns: VOID,
      nameRange: parts[0].child("name") ?? parts[0].children[0],
      range: { start: parts[0].start, end: parts[parts.length - 1].end },
      parameters: NONE,
      captures: NONE,
    };
    const made = this.attempt(definition, parts, (body) => lowerInitializers(body, parts));
    if (made) made.local = true;
  }
}

function methodCode(body: Body, { modifiers, owner }: MethodOutline, block: SyntaxNode, nameRange: Range): void {
  const lower = (): void => lowerStatements(body, block.children, block.end);
  if (!(modifiers & SYNCHRONIZED)) {
    lower();
    return;
  }
  const monitor =
    modifiers & STATIC ? classMonitor(body, classType(owner), nameRange) : enclosingInstance(body, owner, nameRange);
  withMonitor(body, monitor, nameRange, block, lower);
}

/** Makes the functions of the class with this body, unless that is done. `visible` are the locals around it. */
export function lowerClass(source: SourceFile, block: SyntaxNode, visible: readonly Local[]): ClassOutline | undefined {
  const owner = source.outline.classes.get(block.start);
  if (!owner || source.classCaptures.has(owner)) return owner;
  const captures =
    owner.modifiers & STATIC ? NONE : visible.filter(({ name }) => !source.types.members.field(owner, name));
  source.classCaptures.set(
    owner,
    captures.map(({ name }) => name),
  );
  const members = block.children.flatMap((member) =>
    member.type === "enum_body_declarations" ? member.children : [member],
  );
  new ClassLowering(source, owner, members, captures).lower();
  return owner;
}

export function lowerLocalClass(body: Body, block: SyntaxNode): ClassOutline | undefined {
  return lowerClass(body.source, block, capturedLocals(body, block));
}
