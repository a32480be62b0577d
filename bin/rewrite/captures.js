import ts from "typescript";

const VALUE = ts.SymbolFlags.Variable | ts.SymbolFlags.Function | ts.SymbolFlags.Class;

/** Stands for `this` among the symbols. */
export const THIS = { name: "this" };

export const hasOwnThis = (node) => ts.isClassLike(node) || (ts.isFunctionLike(node) && !ts.isArrowFunction(node));

const isScope = (node) => ts.isBlock(node) || ts.isFunctionLike(node) || ts.isIterationStatement(node, false);
const isWithin = (inner, outer) => inner.pos >= outer.pos && inner.end <= outer.end;
const isCallee = (node) => ts.isCallExpression(node.parent) && node.parent.expression === node;

function descendants(node, found = []) {
  found.push(node);
  node.forEachChild((child) => void descendants(child, found));
  return found;
}

/** Tells what the functions of one file take from those around them. */
export class Captures {
  references = new Map();
  lifted = new Map();

  /** `isLoopCallback` tells an identifier that a rewritten loop is going to call. */
  constructor(file, checker, isLoopCallback) {
    this.file = file;
    this.checker = checker;
    this.isLoopCallback = isLoopCallback;
    for (const node of descendants(file).filter(ts.isIdentifier)) {
      const symbol = this.localAt(node);
      if (!symbol || node === symbol.valueDeclaration.name) continue;
      if (this.references.get(symbol)?.push(node) === undefined) this.references.set(symbol, [node]);
    }
  }

  /** The locals that a callback needs. Undefined if a copy of one could go stale. */
  of(callback, itself) {
    const captured = new Set();
    for (const node of descendants(callback)) {
      if (node.kind === ts.SyntaxKind.SuperKeyword || hasOwnThis(node)) return undefined;
      if (node.kind === ts.SyntaxKind.ThisKeyword) captured.add(THIS);
      if (!ts.isIdentifier(node)) continue;
      const symbol = this.localAt(node);
      if (!symbol || symbol === itself || isWithin(symbol.valueDeclaration, callback)) continue;
      if (this.isReassigned(symbol) || symbol.valueDeclaration.end > callback.pos) return undefined;
      for (const needed of this.ofLifted(symbol) ?? [symbol]) captured.add(needed);
    }
    return [...captured];
  }

  /** For a local function that is only ever called, and so can move to the top of the file: what it needs. */
  ofLifted(symbol) {
    if (!symbol) return undefined;
    if (!this.lifted.has(symbol)) this.lifted.set(symbol, this.findLifted(symbol));
    return this.lifted.get(symbol);
  }

  localAt(identifier) {
    const { parent } = identifier;
    const symbol = ts.isShorthandPropertyAssignment(parent)
      ? this.checker.getShorthandAssignmentValueSymbol(parent)
      : this.checker.getSymbolAtLocation(identifier);
    const declaration = symbol?.flags & VALUE && symbol.valueDeclaration;
    const isLocal =
      declaration && declaration.getSourceFile() === this.file && ts.findAncestor(declaration.parent, isScope);
    return isLocal ? symbol : undefined;
  }

  isReassigned(symbol) {
    return this.references.get(symbol)?.some(ts.isAssignmentTarget) ?? false;
  }

  findLifted(symbol) {
    const declaration = symbol.valueDeclaration;
    const { initializer, parent } = declaration;
    if (!ts.isVariableDeclaration(declaration) || !initializer || !ts.isArrowFunction(initializer)) return undefined;
    if (initializer.modifiers || parent.declarations.length > 1 || !ts.isBlock(parent.parent.parent)) return undefined;
    const captured = this.of(initializer, symbol);
    const canPassAll = (use) =>
      (use.pos >= declaration.end
        ? isCallee(use) || this.isLoopCallback(use)
        : isCallee(use) && isWithin(use, initializer)) &&
      ts.findAncestor(use, hasOwnThis) === ts.findAncestor(initializer, hasOwnThis) &&
      captured.every((each) => each === THIS || this.isVisible(each, use));
    return captured && this.references.get(symbol)?.every(canPassAll) ? captured : undefined;
  }

  isVisible(symbol, place) {
    return this.checker.resolveName(symbol.name, place, VALUE, false)?.valueDeclaration === symbol.valueDeclaration;
  }
}
