// Rewrites the source, by its types, into code that does the same and suits V8 better. Much of a scan runs before V8
// has optimised it, and optimising takes a good part of the rest.
import ts from "typescript";
import { emptyArray, RUNTIME } from "./arrays.js";
import { Captures, THIS } from "./captures.js";
import { closure, localCall, localFunction } from "./closures.js";
import { comparisonAt } from "./conditions.js";
import { unsetField } from "./fields.js";
import { arrayPattern, callbackLoop, forOf, isLoopCallback, returnInLoop } from "./loops.js";

/** Each gives a node's new text, or undefined if the node is not for it. */
const REWRITES = [
  forOf,
  arrayPattern,
  callbackLoop,
  returnInLoop,
  localFunction,
  localCall,
  closure,
  emptyArray,
  unsetField,
];

const helperName = (stem, { pos }) => `${stem}$${pos}`;

class Rewriter {
  imports = new Set();
  helpers = [];
  /** The innermost callback whose text is being moved into a helper. */
  moving;

  constructor(file, checker) {
    this.file = file;
    this.checker = checker;
    this.captures = new Captures(file, checker, (use) => isLoopCallback(use, checker));
  }

  render(node) {
    const comparison = comparisonAt(node, this.checker);
    return comparison ? `((${this.renderValue(node)}) ${comparison})` : this.renderValue(node);
  }

  renderValue(node) {
    if (node.kind === ts.SyntaxKind.ThisKeyword) return this.namesOf([THIS])[0];
    for (const rewrite of REWRITES) {
      const text = rewrite(node, this);
      if (text !== undefined) return text;
    }
    return this.renderParts(node);
  }

  renderParts(node) {
    let text = "";
    let end = node.getStart();
    node.forEachChild((child) => {
      text += this.file.text.slice(end, child.getStart()) + this.render(child);
      end = child.end;
    });
    return text + this.file.text.slice(end, node.end);
  }

  namesOf(captured) {
    return captured.map((symbol) => (symbol === THIS && this.moving ? "this$" : symbol.name));
  }

  moved(callback, render) {
    const outer = this.moving;
    this.moving = callback;
    const result = render();
    this.moving = outer;
    return result;
  }

  /** Adds a function to the top of the file, which takes what the callback captured first. Gives its name. */
  addHelper(stem, callback, captured, parameters, renderBody) {
    const name = helperName(stem, callback);
    const text = this.moved(
      callback,
      () => `(${[...this.namesOf(captured), ...parameters].join(", ")}) ${renderBody()}`,
    );
    this.helpers.push(`function ${name}${text}`);
    return name;
  }

  callOf(identifier, given) {
    const symbol = this.captures.localAt(identifier);
    const captured = this.captures.ofLifted(symbol);
    const callee = captured ? helperName(identifier.text, symbol.valueDeclaration.initializer) : identifier.text;
    return `${callee}(${[...this.namesOf(captured ?? []), ...given].join(", ")})`;
  }
}

export function rewriteFile(program, path) {
  const file = program.getSourceFile(path);
  const rewriter = new Rewriter(file, program.getTypeChecker());
  const text = rewriter.render(file);
  return [...rewriter.imports, text, ...rewriter.helpers].join("\n");
}

/** An esbuild plugin for the sources of a TypeScript program, by default those that tsconfig.json lists. */
export function rewritePlugin(program = projectProgram()) {
  const texts = new Map();
  const load = ({ path }) => {
    if (!program.getSourceFile(path)) return undefined;
    if (!texts.has(path)) texts.set(path, rewriteFile(program, path));
    return { contents: texts.get(path), loader: "ts" };
  };
  const name = "rewrite";
  const setup = (build) => {
    build.onLoad({ filter: /\.ts$/ }, load);
    build.onResolve({ filter: new RegExp(`^${RUNTIME.name}$`) }, ({ path }) => ({ path, namespace: name }));
    build.onLoad({ filter: /./, namespace: name }, () => ({ contents: RUNTIME.contents }));
  };
  return { name, setup };
}

function projectProgram() {
  const { fileNames, options } = ts.getParsedCommandLineOfConfigFile("tsconfig.json", {}, ts.sys);
  return ts.createProgram(fileNames, options);
}
