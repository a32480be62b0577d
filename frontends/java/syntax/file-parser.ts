import type { SyntaxNode } from "../../syntax-tree.js";
import { StatementParser } from "./statement-parser.js";
import { IDENTIFIER, tokenize } from "./tokens.js";

// biome-ignore format: a table
const MODIFIERS = new Set([
  "public", "protected", "private", "abstract", "static", "final", "strictfp", "default", "synchronized", "native",
  "transient", "volatile",
]);

/** The last layer of the direct parser of Java: declarations. It declines modules and annotation types. */
class FileParser extends StatementParser {
  protected root(): void {
    if (this.token === "") this.decline();
    while (this.token !== "") {
      if (this.accept(";")) continue;
      const { at, height } = this;
      this.finish(this.topLevel(), at, height);
    }
    this.finish("program", 0, 0);
  }

  private topLevel(): string {
    const { token } = this;
    if (token !== "package" && token !== "import") {
      this.modifiers();
      return this.typeDeclaration() ?? this.decline();
    }
    this.keep(token);
    if (token === "import" && this.token === "static") this.keep("static");
    this.dottedName();
    if (token === "import" && this.accept(".")) {
      this.keep("*");
      this.finish("asterisk", this.at - 1, this.height - 1);
    }
    this.expect(";");
    return token === "import" ? "import_declaration" : "package_declaration";
  }

  private dottedName(field = ""): void {
    const { at, height } = this;
    this.identifier();
    while (this.tokenAt(this.at + 1) === IDENTIFIER && this.accept(".")) {
      this.label("scope");
      this.identifier("name");
      this.finish("scoped_identifier", at, height);
    }
    this.label(field);
  }

  protected modifiers(): void {
    const { at, height } = this;
    for (;;) {
      if (MODIFIERS.has(this.token)) this.keep(this.token);
      else if (this.token === "@") this.annotation();
      else if (this.isAtWord("sealed")) this.leaf("sealed", false, "", 1);
      else break;
    }
    if (this.at > at) this.finish("modifiers", at, height);
  }

  private annotation(): void {
    const { at, height } = this;
    this.keep("@");
    this.dottedName("name");
    const open = this.at;
    if (!this.accept("(")) {
      this.finish("marker_annotation", at, height);
      return;
    }
    if (this.tokenAt(this.at + 1) === "=") {
      do this.elementPair();
      while (this.accept(","));
    } else if (this.token !== ")") this.elementValue();
    this.expect(")");
    this.finish("annotation_argument_list", open, height + 2, "arguments");
    this.finish("annotation", at, height);
  }

  private elementPair(): void {
    const { at, height } = this;
    this.identifier("key");
    this.keep("=");
    this.elementValue();
    this.label("value");
    this.finish("element_value_pair", at, height);
  }

  private elementValue(): void {
    const { at, height } = this;
    this.descend();
    if (this.token === "@") this.annotation();
    else if (this.accept("{")) {
      while (this.token !== "}") {
        this.elementValue();
        if (!this.accept(",")) break;
      }
      this.expect("}");
      this.finish("element_value_array_initializer", at, height);
    } else this.expression();
    this.ascend();
  }

  protected typeDeclaration(): string | undefined {
    const isRecord = this.isAtWord("record") && this.tokenAt(this.at + 1) === IDENTIFIER;
    const kind = isRecord ? "record" : this.token;
    if (!isRecord && kind !== "class" && kind !== "interface" && kind !== "enum") return undefined;
    this.leaf(kind, false, "", 1);
    this.identifier("name");
    if (kind !== "enum") this.typeParameters();
    if (kind === "interface") {
      this.supertypes("extends", "extends_interfaces", "");
      this.supertypes("permits", "permits", "permits");
      this.members("interface_body", "body");
      return "interface_declaration";
    }
    if (isRecord) this.formalParameters();
    if (kind === "class" && this.token === "extends") this.superclass();
    this.supertypes("implements", "super_interfaces", "interfaces");
    if (kind === "enum") {
      this.enumBody();
      return "enum_declaration";
    }
    if (!isRecord) this.supertypes("permits", "permits", "permits");
    this.classBody("body");
    return isRecord ? "record_declaration" : "class_declaration";
  }

  private superclass(): void {
    const { at, height } = this;
    this.keep("extends");
    this.type();
    this.finish("superclass", at, height, "superclass");
  }

  /** If `keyword` is next. */
  private supertypes(keyword: string, type: string, field: string): void {
    if (this.token !== keyword && !this.isAtWord(keyword)) return;
    const { at, height } = this;
    this.leaf(keyword, false, "", 1);
    this.typesJoinedBy(",");
    this.finish("type_list", at + 1, height + 1);
    this.finish(type, at, height, field);
  }

  protected classBody(field: string): void {
    this.members("class_body", field);
  }

  private members(type: string, field: string): void {
    const { at, height } = this;
    this.expect("{");
    while (!this.accept("}")) this.member(type === "interface_body");
    this.finish(type, at, height, field);
  }

  private enumBody(): void {
    const { at, height } = this;
    this.expect("{");
    while (this.token !== ";" && this.token !== "}") {
      this.enumConstant();
      if (!this.accept(",")) break;
    }
    const { at: semicolon, height: constants } = this;
    if (this.accept(";")) {
      while (this.token !== "}") this.member(false);
      this.finish("enum_body_declarations", semicolon, constants);
    }
    this.expect("}");
    this.finish("enum_body", at, height, "body");
  }

  private enumConstant(): void {
    const { at, height } = this;
    this.descend();
    this.modifiers();
    this.identifier("name");
    if (this.token === "(") this.argumentList();
    if (this.token === "{") this.classBody("body");
    this.ascend();
    this.finish("enum_constant", at, height);
  }

  private member(inInterface: boolean): void {
    if (this.accept(";")) return;
    const { at, height } = this;
    this.descend();
    if (!inInterface && this.token === "{") this.block();
    else if (!inInterface && this.token === "static" && this.tokenAt(at + 1) === "{") {
      this.keep("static");
      this.block();
      this.finish("static_initializer", at, height);
    } else {
      this.modifiers();
      this.finish(this.typeDeclaration() ?? this.methodOrField(inInterface), at, height);
    }
    this.ascend();
  }

  private methodOrField(inInterface: boolean): string {
    const isGeneric = this.token === "<";
    this.typeParameters();
    const next = this.tokenAt(this.at + 1);
    if (!inInterface && next === "(") return this.constructorRest();
    if (!inInterface && !isGeneric && next === "{") {
      this.identifier("name");
      this.block("body");
      return "compact_constructor_declaration";
    }
    this.type("type");
    if (!isGeneric && this.tokenAt(this.at + 1) !== "(") {
      this.declarators();
      return inInterface ? "constant_declaration" : "field_declaration";
    }
    this.identifier("name");
    this.formalParameters();
    this.dimensions();
    this.throwsClause();
    if (!this.accept(";")) this.block("body");
    return "method_declaration";
  }

  private constructorRest(): string {
    this.identifier("name");
    this.formalParameters();
    this.throwsClause();
    const { at, height } = this;
    this.expect("{");
    const { token } = this;
    if ((token === "this" || token === "super") && this.tokenAt(at + 2) === "(") {
      this.take(token, token, "constructor");
      this.argumentList();
      this.expect(";");
      this.finish("explicit_constructor_invocation", at + 1, height);
    }
    while (!this.accept("}")) this.statement();
    this.finish("constructor_body", at, height, "body");
    return "constructor_declaration";
  }

  /** If there is one. */
  private throwsClause(): void {
    if (this.token !== "throws") return;
    const { at, height } = this;
    this.keep("throws");
    this.typesJoinedBy(",");
    this.finish("throws", at, height);
  }

  protected formalParameters(): void {
    const { at, height } = this;
    this.expect("(");
    if (this.token !== ")") {
      do this.formalParameter();
      while (this.accept(","));
    }
    this.expect(")");
    this.finish("formal_parameters", at, height, "parameters");
  }

  private formalParameter(): void {
    const { at, height } = this;
    this.modifiers();
    this.type();
    if (this.token === "...") {
      this.keep("...");
      this.identifier("name");
      this.finish("variable_declarator", this.at - 1, this.height - 1);
      this.finish("spread_parameter", at, height);
    } else {
      this.label("type");
      this.declaredName();
      this.finish("formal_parameter", at, height);
    }
  }
}

/** The tree of a file, in which a string literal has no children. Undefined if the file is left to the grammar. */
export function parseDirectly(text: string): SyntaxNode | undefined {
  const tokens = tokenize(text);
  return tokens && new FileParser(text, tokens).parse();
}
