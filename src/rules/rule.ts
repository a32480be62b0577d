import type { Language } from "../ir/ir.js";
import type { Formula } from "../logic/formula.js";
import type { CallName, Library, Operand } from "../program/library-model.js";

export type Severity = "error" | "warning" | "note";

/** A proposition that a rule defines by calls. Without a subject it holds whatever the subject is. */
export interface RuleEvent {
  name: string;
  matches(call: CallName): boolean;
  subject?: Operand;
}

export interface RuleExample {
  verdict: "bad" | "good";
  language: Language;
  code: string;
  /** Where the example stands in its rule file. */
  line: number;
}

/** What reports and manuals say of a rule. */
export interface RuleDescription {
  id: string;
  languages: Language[];
  severity: Severity;
  /** One line. */
  summary: string;
  explanation: string;
  cwe: number[];
}

export interface Rule extends RuleDescription {
  file: string;
  enabledByDefault: boolean;
  /** May hold `{subject}`, `{other}` and `{function}`. */
  message: string;
  /** What the machine is built for: a value that is followed, a local variable, a file's variable, or a function. */
  subject: "value" | "variable" | "global" | "function";
  events: RuleEvent[];
  /** Free of temporal operators. Names from `define` are already replaced, here and in `violation`. */
  at: Formula;
  violation: Formula;
  /** The formulas as written, for manuals. */
  source: { at: string; violation: string; define: Record<string, string> };
  report: "start" | "end";
  /** `backward` runs the formula against the flow of control. Only for the subjects `variable` and `function`. */
  direction: "forward" | "backward";
  /** `reversed` keeps a witness only if another has subject and other swapped, and makes the two one finding. */
  join?: "reversed";
  examples: RuleExample[];
}

export interface Catalogue {
  rules: Rule[];
  library: Library;
  /** Changes whenever the text of any rule or model file does. */
  digest: string;
  /** Changes whenever a library model does. */
  libraryDigest: string;
}
