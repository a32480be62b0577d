// Rewrites how the source goes through arrays into indexed loops. Much of a scan runs before V8 has optimised it, and
// there iterators and callbacks cost several times as much as such a loop. They also take longer to optimise.
import ts from "typescript";
import { alternativesOf, comparisonAt, comparisonFor } from "./plain-conditions.js";

/** Each is given the callback's `value` for `item`, at `index` of `items`, and that value's `truth`. */
const LOOPS = {
  some: { each: "if (truth$) return true;", result: "false" },
  every: { each: "if (!truth$) return false;", result: "true" },
  find: { each: "if (truth$) return item$;", result: "undefined" },
  findIndex: { each: "if (truth$) return index$;", result: "-1" },
  forEach: { each: "", result: "undefined" },
  filter: { start: "[]", each: "if (truth$) made$.push(item$);" },
  map: { start: "new Array(length$)", each: "made$[index$] = value$;" },
  flatMap: {
    start: "[]",
    each: "if (!Array.isArray(value$)) made$.push(value$); else for (let at$ = 0; at$ < value$.length; at$++) made$.push(value$[at$]);",
  },
};

const hasOwnThis = (node) => ts.isClassLike(node) || (ts.isFunctionLike(node) && !ts.isArrowFunction(node));

function descendants(node, found = []) {
  found.push(node);
  node.forEachChild((child) => void descendants(child, found));
  return found;
}

class Rewriter {
  helpers = [];
  /** The callback whose text is being moved into a helper. */
  lifting;

  constructor(file, checker) {
    this.file = file;
    this.checker = checker;
    const targets = descendants(file).filter((node) => ts.isIdentifier(node) && ts.isAssignmentTarget(node));
    this.reassigned = new Set(targets.map((node) => this.symbolOf(node)));
  }

  render(node) {
    const comparison = comparisonAt(node, this.checker);
    return comparison ? `((${this.renderValue(node)}) ${comparison})` : this.renderValue(node);
  }

  renderValue(node) {
    const rewritten = this.rewrite(node);
    if (rewritten !== undefined) return rewritten;
    let text = "";
    let end = node.getStart();
    node.forEachChild((child) => {
      text += this.file.text.slice(end, child.getStart()) + this.render(child);
      end = child.end;
    });
    return text + this.file.text.slice(end, node.end);
  }

  rewrite(node) {
    if (ts.isForOfStatement(node)) return this.forOf(node);
    if (ts.isArrayBindingPattern(node)) return this.pattern(node);
    if (ts.isCallExpression(node)) return this.callbackLoop(node);
    if (!this.lifting) return undefined;
    const isInLifted = (isScope) => ts.findAncestor(node, (up) => up === this.lifting || isScope(up)) === this.lifting;
    if (node.kind === ts.SyntaxKind.ThisKeyword && isInLifted(hasOwnThis)) return "this$";
    if (!ts.isReturnStatement(node) || !isInLifted(ts.isFunctionLike)) return undefined;
    return `{ value$ = ${node.expression ? `(${this.render(node.expression)})` : "undefined"}; break callback$; }`;
  }

  forOf({ awaitModifier, initializer, expression, statement }) {
    if (awaitModifier || !ts.isVariableDeclarationList(initializer) || !this.isArray(expression)) return undefined;
    const [items, index] = ["items", "index"].map((name) => `${name}$${expression.pos}`);
    const head = `let ${items} = ${this.render(expression)}, ${index} = 0; ${index} < ${items}.length; ${index}++`;
    return `for (${head}) { ${this.render(initializer)} = ${items}[${index}]; ${this.render(statement)} }`;
  }

  pattern(node) {
    if (!this.isArray(node) || node.elements.some((element) => element.dotDotDotToken)) return undefined;
    const fields = node.elements.flatMap((each, at) =>
      ts.isOmittedExpression(each) ? [] : `${at}: ${this.render(each)}`,
    );
    return `{ ${fields.join(", ")} }`;
  }

  /** Such as `items.some((item) => item > limit)`, which becomes a call of a loop that takes `items` and `limit`. */
  callbackLoop(call) {
    const { expression: method, arguments: given, parent } = call;
    if (!ts.isPropertyAccessExpression(method) || !Object.hasOwn(LOOPS, method.name.text)) return undefined;
    if (given.length !== 1 || !this.isDenseArray(method.expression)) return undefined;
    if (ts.isOptionalChain(call) && ts.isOptionalChain(parent) && !parent.questionDotToken) return undefined;
    const [callback] = given;
    const captured = this.capturedBy(callback);
    const body = captured && this.inlined(callback);
    if (!body) return undefined;
    const { start, each, result = "made$" } = LOOPS[method.name.text];
    const name = `${method.name.text}$${this.helpers.length}`;
    this.helpers.push(`function ${name}(${["items$", ...captured].map((word) => (word === "this" ? "this$" : word))}) {
      ${ts.isOptionalChain(call) ? "if (items$ == null) return undefined;" : ""}
      const length$ = items$.length${start ? `, made$ = ${start}` : ""};
      for (let index$ = 0; index$ < length$; index$++) {
        const item$ = items$[index$];
        let value$;
        callback$: { ${body} }
        ${each.replace("truth$", `(value$ ${this.comparisonOfResult(callback)})`)}
      }
      return ${result};
    }`);
    const passed = captured.map((word) => (word === "this" && this.lifting ? "this$" : word));
    return `${name}(${[this.render(method.expression), ...passed].join(", ")})`;
  }

  comparisonOfResult(callback) {
    const [signature] = this.checker.getTypeAtLocation(callback).getCallSignatures();
    return comparisonFor(signature.getReturnType(), this.checker) ?? "";
  }

  /** Statements that leave the callback's result in `value$`. */
  inlined(callback) {
    const [signature, overload] = this.checker.getTypeAtLocation(callback).getCallSignatures();
    const parameters = signature?.declaration?.parameters;
    if (
      overload ||
      !parameters ||
      parameters.length > 2 ||
      parameters.some((each) => each.dotDotDotToken || each.initializer)
    )
      return undefined;
    if (ts.isIdentifier(callback)) return `value$ = ${callback.text}(item$, index$);`;
    if (!ts.isArrowFunction(callback) || callback.modifiers) return undefined;
    const outer = this.lifting;
    this.lifting = callback;
    const bindings = parameters.map(({ name }, at) => `let ${this.render(name)} = ${["item$", "index$"][at]};`);
    const body = this.render(callback.body);
    this.lifting = outer;
    return `${bindings.join(" ")} ${ts.isBlock(callback.body) ? body : `value$ = ${body};`}`;
  }

  /** The names that a callback takes from the functions around it. Undefined if a copy of one could go stale. */
  capturedBy(callback) {
    const names = new Set();
    for (const node of descendants(callback)) {
      if (node.kind === ts.SyntaxKind.SuperKeyword || hasOwnThis(node)) return undefined;
      if (node.kind === ts.SyntaxKind.ThisKeyword) names.add("this");
      const symbol = ts.isIdentifier(node) ? this.symbolOf(node) : undefined;
      if (!symbol || !(symbol.flags & (ts.SymbolFlags.Variable | ts.SymbolFlags.Function | ts.SymbolFlags.Class)))
        continue;
      const declaration = symbol.valueDeclaration;
      const scope =
        declaration &&
        ts.findAncestor(
          declaration.parent,
          (up) => ts.isBlock(up) || ts.isFunctionLike(up) || ts.isIterationStatement(up, false),
        );
      if (
        !scope ||
        declaration.getSourceFile() !== this.file ||
        (declaration.pos >= callback.pos && declaration.end <= callback.end)
      )
        continue;
      if (this.reassigned.has(symbol) || declaration.end > callback.pos) return undefined;
      names.add(node.text);
    }
    return [...names];
  }

  symbolOf(identifier) {
    const { parent } = identifier;
    return ts.isShorthandPropertyAssignment(parent)
      ? this.checker.getShorthandAssignmentValueSymbol(parent)
      : this.checker.getSymbolAtLocation(identifier);
  }

  arrayTypesOf(node) {
    const types = alternativesOf(this.checker.getTypeAtLocation(node).getNonNullableType());
    return types.every((type) => this.checker.isArrayType(type) || this.checker.isTupleType(type)) ? types : undefined;
  }

  isArray(node) {
    return this.arrayTypesOf(node) !== undefined;
  }

  /** The methods pass over holes, which only an array that may hold `undefined` can have. */
  isDenseArray(node) {
    const mayBeMissing = (item) => item.flags & (ts.TypeFlags.Undefined | ts.TypeFlags.Any | ts.TypeFlags.Unknown);
    return (
      this.arrayTypesOf(node)?.every((type) => !alternativesOf(type.getNumberIndexType()).some(mayBeMissing)) ?? false
    );
  }
}

/** The text of one of the program's files, with plain loops and conditions. */
export function withPlainLoops(program, path) {
  const file = program.getSourceFile(path);
  const rewriter = new Rewriter(file, program.getTypeChecker());
  return [rewriter.render(file), ...rewriter.helpers].join("\n");
}

/** An esbuild plugin for the sources that tsconfig.json lists. */
export function plainLoops() {
  const { fileNames, options } = ts.getParsedCommandLineOfConfigFile("tsconfig.json", {}, ts.sys);
  const program = ts.createProgram(fileNames, options);
  const texts = new Map();
  const load = ({ path }) => {
    if (!program.getSourceFile(path)) return undefined;
    if (!texts.has(path)) texts.set(path, withPlainLoops(program, path));
    return { contents: texts.get(path), loader: "ts" };
  };
  return { name: "plain-loops", setup: (build) => build.onLoad({ filter: /\.ts$/ }, load) };
}
