import type { LineMap } from "../../line-map.js";
import { SourceFault } from "../limits.js";
import type { Name } from "../preprocessor/names.js";
import { asParameter, DeclarationReader } from "./declaration-reader.js";
import { type Declared, declareFunction, declareUnlessVariable, initialConstant } from "./entities.js";
import { type FileScope, type FunctionEntity, Scope, type VariableEntity } from "./scope.js";
import type { TokenList } from "./token-list.js";
import { type FunctionType, INT, type Parameter } from "./types.js";
import { declaresOldStyle } from "./word-shapes.js";

/** Numbers are token indices. */
export interface FunctionDefinition {
  entity: FunctionEntity;
  type: FunctionType;
  parameters: Parameter[];
  first: number;
  nameAt: number;
  /** The opening brace. */
  body: number;
}

export interface VariableDefinition extends Declared {
  entity: VariableEntity;
  /** The index of the initialiser's first token, or -1. */
  initializer: number;
}

/** A function whose head or extent cannot be read, or other text that is lost. */
export interface Unreadable {
  /** The index of the function's name, or -1. */
  nameAt: number;
  fault: SourceFault;
}

/** Reads file-level declarations into a scope, and lists the definitions. */
export class FileReader {
  readonly functions: FunctionDefinition[] = [];
  readonly variables: VariableDefinition[] = [];
  readonly unreadable: Unreadable[] = [];
  private readonly reader: DeclarationReader;

  /** `lines` helps to find the end of a function that lacks its brace. */
  constructor(
    private readonly list: TokenList,
    private readonly scope: FileScope,
    private readonly file: string,
    private readonly lines?: LineMap,
  ) {
    this.reader = new DeclarationReader(list, scope, 0);
    while (this.reader.at < list.length) {
      const from = this.reader.at;
      try {
        this.declaration();
      } catch (error) {
        if (!(error instanceof SourceFault)) throw error;
        this.recover(from, error);
      }
    }
  }

  private declaration(): void {
    const { list, reader } = this;
    const from = reader.at;
    if (reader.accept(";") || reader.accept("}")) return;
    if (list.kind(from) === "fault") {
      this.unreadable.push({ nameAt: -1, fault: list.fault(reader.at++) });
      return;
    }
    if (reader.text === "extern" && list.kind(from + 1) === "string") {
      reader.at += 2;
      reader.accept("{");
      return;
    }
    if (list.kind(from) === "stub") {
      reader.at = list.afterParentheses(from + 1);
      return;
    }
    const specifiers = reader.specifiers(false);
    if (reader.accept(";")) return;
    do {
      const declarator = reader.declarator(specifiers);
      const { name, type, parametersAt } = declarator;
      if (!name) throw list.fault(reader.at);
      const declared = { specifiers, declarator, from, to: reader.at };
      if (type.kind === "function" && (reader.text === "{" || declaresOldStyle(list, parametersAt, this.scope))) {
        this.defineFunction(name, type, declared);
        return;
      }
      // A bare `NAME(arguments)` is the use of an unknown macro, whose semicolon may be in its body.
      if (type.kind === "function" && declarator.at === from && reader.text !== ",") return;
      if (!declareUnlessVariable(reader, name, declared)) this.declareVariable(name, declared);
    } while (reader.accept(","));
    if (!reader.accept(";") && list.kind(reader.at) !== "word") throw list.fault(reader.at);
  }

  private defineFunction(name: Name, type: FunctionType, declared: Declared): void {
    const { list, reader } = this;
    const parameters = reader.text === "{" ? type.signature().parameters : this.oldStyleParameters(type);
    const body = reader.at;
    reader.at = list.close(body) + 1;
    const entity = declareFunction(list, this.scope, name, declared);
    this.functions.push({ entity, type, parameters, first: declared.from, nameAt: declared.declarator.at, body });
  }

  private oldStyleParameters(type: FunctionType): Parameter[] {
    const reader = new DeclarationReader(this.list, new Scope(this.scope), this.reader.at);
    const declared = new Map<Name | undefined, Parameter>();
    while (reader.text !== "{") {
      const specifiers = reader.specifiers(false);
      do {
        const parameter = asParameter(reader.declarator(specifiers));
        declared.set(parameter.name, parameter);
      } while (reader.accept(","));
      if (!reader.accept(";")) throw this.list.fault(reader.at);
    }
    this.reader.at = reader.at;
    return type.signature().parameters.map((listed) => declared.get(listed.name) ?? { ...listed, type: INT });
  }

  private declareVariable(name: Name, declared: Declared): void {
    const { list, reader, scope } = this;
    const { specifiers, declarator } = declared;
    const initializer = reader.accept("=") ? reader.at : -1;
    if (initializer >= 0) reader.at = list.itemEnd(initializer, list.length);
    const earlier = scope.lookup(name);
    const key = specifiers.storage === "static" ? `${this.file}:${name.text}` : name.text;
    const entity: VariableEntity =
      earlier?.kind === "variable"
        ? earlier
        : { kind: "variable", type: declarator.type, constant: undefined, volatile: declarator.volatile, key };
    entity.type = declarator.type;
    if (initializer >= 0) entity.constant = initialConstant(reader, declarator, initializer, reader.at);
    scope.declare(name, entity);
    if (specifiers.storage !== "extern" || initializer >= 0)
      this.variables.push({ specifiers, declarator, from: declared.from, to: declared.to, entity, initializer });
  }

  /** Skips to the end of the declaration. If that is a block, it is taken for a function's body. */
  private recover(from: number, fault: SourceFault): void {
    const { list, reader } = this;
    let nameAt = -1;
    let assigned = false;
    let at = from;
    for (; at < list.length && list.text(at) !== ";"; at = list.after(at)) {
      assigned ||= list.text(at) === "=";
      if (list.identifier(at) && list.text(at + 1) === "(") nameAt = at;
      if (list.text(at) !== "{" || assigned) continue;
      const unclosed = list.partner(at) < 0;
      if (nameAt >= 0 || unclosed || at === from) {
        this.unreadable.push({ nameAt, fault });
        reader.at = unclosed ? this.afterLeftmostBrace(at) : list.after(at);
        return;
      }
    }
    reader.at = at + 1;
  }

  private afterLeftmostBrace(from: number): number {
    const { list, lines } = this;
    let at = from;
    while (at < list.length && !(list.text(at) === "}" && lines?.columnOf(list.offset(at)) === 1)) at++;
    return at + 1;
  }
}
