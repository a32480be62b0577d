/** The one intermediate form of C and Java. Plain data, so that it can be cached and sent to a worker. */

export type Language = "c" | "java";

/** In the user's text. Counts from 1, in UTF-16 code units; the end column is the first one after the span. */
export type Span = readonly [line: number, column: number, endLine: number, endColumn: number];

export type ValueType = "pointer" | "integer" | "unsigned" | "boolean" | "float" | "array" | "struct" | "unknown";

export interface Variable {
  /** As the user wrote it. For a temporary, the short source text of what it stands for, such as `find(id)`. */
  name: string;
  /** A `static` local and a Java static field are globals. */
  kind: "parameter" | "local" | "temporary" | "global";
  /** Java references, arrays included, are pointers. A C union is `unknown`. */
  type: ValueType;
  /** A global's identity in the project: `name`, `file:name` when static, `package.Class.field` in Java. */
  key?: string;
  /** The scalar fields of a local struct declared without an initialiser, as steps: `[".size", ".width"]`. */
  fields?: string[][];
  /** Annotated as possibly null. */
  nullable?: true;
  /** Annotated as never null. */
  nonNull?: true;
  /** May be read or written out of sight: `volatile`, a `cleanup` or `unused` attribute, a function with `setjmp`. */
  volatile?: true;
  /** Declared by a macro's body, or by the front end, and not by the user. */
  hidden?: true;
}

/**
 * `"*"` follows a pointer, `".name"` selects a field, an expression selects an element.
 * `p->f` and Java's `p.f` are `["*", ".f"]`; `s.f` is `[".f"]`; `a[i]` is `[i]` on a C array and `["*", i]` on a
 * pointer or Java array; `p[0]` on a C pointer is `["*"]`.
 */
export type Step = string | Expression;

/** A storage location. Reading or writing it dereferences the pointer before each `"*"`. */
export interface Place {
  /** Index into the function's variables. */
  variable: number;
  steps: Step[];
  span: Span;
  /** The struct or class that declares the last field, where known. */
  owner?: string;
  /** A pointer in a union, which code may also reach by the name of another member. */
  overlaid?: true;
}

export type BinaryOperator =
  "==" | "!=" | "<" | "<=" | ">" | ">=" | "+" | "-" | "*" | "/" | "%" | "&" | "|" | "^" | "<<" | ">>";

export interface FunctionRef {
  file: string;
  /** The `key` of a function of that file. */
  key: string;
}

/** Free of side effects and of control flow. Casts are gone and constants are folded. */
export type Expression =
  /** Booleans are 0 and 1. */
  | { kind: "integer"; value: number }
  /** Also a literal 0 that is used as a C pointer. */
  | { kind: "null" }
  | { kind: "string" }
  /** A constant known by name only: one from a missing header, a Java enum constant or class literal. */
  | { kind: "symbol"; name: string }
  /** A C function used as a value. */
  | { kind: "function"; name: string }
  | { kind: "read"; place: Place }
  /** Also a C array that decays to a pointer. */
  | { kind: "address"; place: Place }
  | { kind: "unary"; operator: "!" | "-" | "~"; operand: Expression }
  /** `/` and `%` are integer operations; floating-point arithmetic is `opaque`. */
  | { kind: "binary"; operator: BinaryOperator; left: Expression; right: Expression; span: Span }
  | { kind: "instanceof"; operand: Expression; type: string }
  /** A new Java object that keeps `captures`: an instance before its constructor runs, an array, a lambda. */
  | { kind: "new"; type: string; captures: Expression[] }
  /** Any other value computed from `operands`, which it does not keep. */
  | { kind: "opaque"; operands: Expression[]; nonNull?: true };

/** An exception class and its superclasses, qualified, most specific first. */
export type ExceptionType = string[];

export type Callee =
  | { kind: "named"; name: string }
  | { kind: "pointer"; value: Expression }
  | {
      kind: "method";
      /** `new` for a constructor. A monitor is entered and left by `enter` and `exit` of the owner `synchronized`. */
      name: string;
      /** The receiver's most precise known type, then all its supertypes, qualified where possible. */
      owners: string[];
      /** The erased type of each argument, qualified where possible; empty where unknown. */
      argumentTypes: string[];
      /** The project's bodies that may run. Empty when they are unknown or too many. */
      targets: FunctionRef[];
      /** Code other than `targets` may run: a lambda, or an implementation outside the project. */
      open?: true;
      /** The checked exceptions that the method declares. */
      throws: ExceptionType[];
    };

/** The target of a jump that leaves the function by an exception. */
export const UNCAUGHT = -1;

interface Located {
  span: Span;
  /** The outermost macro whose body this came from. The span is then the macro's use. */
  macro?: string;
  /** Not written here by the user: a cleanup call, the close of try-with-resources, a monitor exit, a last return. */
  implicit?: true;
  /** One of several lowerings of the same text, as in a `finally` block. */
  duplicated?: true;
}

export interface Assign extends Located {
  op: "assign";
  target: Place;
  value: Expression;
  /** The initialiser of a declaration. */
  initializer?: true;
  next: number;
}

export interface Call extends Located {
  op: "call";
  callee: Callee;
  /** Java only; passed as the callee's first parameter. The call dereferences it. */
  receiver?: Expression;
  arguments: Expression[];
  /** The variable that gets the result, on a normal return only. A local when it is assigned directly. */
  result?: number;
  /** Positions in `arguments` that the callee's declaration says must not be null. */
  nonNull?: number[];
  /** Positions in `arguments` that the callee's declaration takes as pointers to `const`. */
  readOnly?: number[];
  /** The callee's declaration says that it may return null. */
  nullable?: true;
  next: number;
  /** Java only: the `catch` instruction that gets an exception, or UNCAUGHT. */
  handler?: number;
}

export interface Branch extends Located {
  op: "branch";
  /** True when it is not zero or null. The span is the condition's. */
  condition: Expression;
  /** `loop` is a loop's own test, with `next` in the body; `case` is one comparison of a switch. */
  origin?: "loop" | "case" | "assert";
  next: number;
  otherwise: number;
}

export type Instruction =
  | Assign
  | Call
  | Branch
  /** A C local comes into being without a value. */
  | (Located & { op: "declare"; variable: number; next: number })
  /** Locals go out of scope at a closing brace, `break` or `continue`. Returns and throws need none. */
  | (Located & { op: "end"; variables: number[]; next: number })
  /** Reads a value and drops it: `(void) x`, or the dereference behind unboxing and a switch on an object. */
  | (Located & { op: "evaluate"; value: Expression; next: number })
  /** `goto`, `break` and `continue` have a keyword; without one it only joins edges. */
  | (Located & { op: "jump"; keyword?: "goto" | "break" | "continue"; next: number })
  | (Located & { op: "return"; value?: Expression })
  /** `type` is the static type. When `value` reads the variable of a `catch`, what was caught is thrown again. */
  | (Located & { op: "throw"; value: Expression; type: ExceptionType; handler: number })
  /** Takes the pending exception if it is of one of `types` (any, when empty); else `otherwise` gets it. */
  | (Located & { op: "catch"; types: ExceptionType[]; variable: number; next: number; otherwise: number })
  /** No path goes on: a failed assertion, or after a call declared never to return. */
  | (Located & { op: "halt" });

export interface IrFunction {
  /** The simple name that reports show. A lambda has the name of the function around it. */
  name: string;
  /** Unique in its file, but for `variant`. In C the name; in Java such as `Outer.Inner.put(int,String)`. */
  key: string;
  /** The name in the definition. */
  span: Span;
  /** The first and last line of the definition. */
  lines: readonly [first: number, last: number];
  /** Not callable from other files: `static` in a `.c` file, `private` in Java. */
  local?: true;
  /** Set on a further preprocessor configuration of a function; the same number means the same configuration. */
  variant?: number;
  /** The first variables are the parameters: `this` first, and a lambda's captured variables last. */
  parameterCount: number;
  variadic?: true;
  returns: ValueType | "void";
  /** Names of the attributes, annotations and attribute-like macros on its definition and prototypes. */
  annotations?: string[];
  variables: Variable[];
  /** Execution starts at index 0. Code that nothing reaches is kept. */
  instructions: Instruction[];
}

/** A file-level variable or field that this file defines. */
export interface GlobalDefinition {
  /** A global's `key`; for a Java instance field, `Owner.field` with the `owner` that its places have. */
  key: string;
  name: string;
  span: Span;
  /** Only this file can name it: `static` in C, `private` in Java. */
  local?: true;
  /** `const` or `final`. */
  constant?: true;
  instanceField?: true;
  /** The functions, symbols and addresses in a C initialiser, by the steps that lead to them, as in `".ops.close"`. */
  initial?: { path: string; name: string }[];
}

export interface Problem {
  file: string;
  line: number;
  message: string;
}

/** Lines on which Java's `@SuppressWarnings("varan:RULE")` silences rules. */
export interface SuppressedRange {
  /** The annotation's line. */
  line: number;
  lines: readonly [first: number, last: number];
  rules: string[];
}

/** One source file, lowered. Holds only the functions that the file's own text defines. */
export interface Unit {
  file: string;
  language: Language;
  lines: number;
  functions: IrFunction[];
  globals: GlobalDefinition[];
  /** The project's headers that a C file includes directly. */
  includes: string[];
  /** Functions that were found but not lowered. Each is named in `problems`. */
  skippedFunctions: number;
  /** Lines of functions that no scanned preprocessor configuration reaches. */
  inactiveLines: number;
  suppressed: SuppressedRange[];
  problems: Problem[];
}
