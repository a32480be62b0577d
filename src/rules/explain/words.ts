import type { Expression, IrFunction, Language } from "../../ir/ir.js";
import type { Code } from "../../model/code/code.js";
import type { Op } from "../../model/code/op.js";
import { DEREFERENCE, type Path } from "../../model/facts/path.js";
import type { Value } from "../../model/facts/value.js";
import type { Machine } from "../../model/machine.js";
import { callName } from "../../program/procedure.js";

const MAX_CONDITION_LENGTH = 60;

/** A location as the user would write it. */
function spell(start: string, steps: readonly string[], language: Language): string {
  let text = start;
  for (let at = 0; at < steps.length; at++) {
    const next = steps[at + 1];
    if (steps[at] !== DEREFERENCE) text += steps[at];
    else if (language === "java" || next?.startsWith("[")) continue;
    else if (next?.startsWith(".")) text += `->${steps[++at].slice(1)}`;
    else text = next === undefined ? `*${text}` : `(*${text})`;
  }
  return language === "java" ? text.replace(/^this\.(this\$\d+\.)*/, "") : text;
}

function pathText({ procedure, terms }: Code, path: Path): string {
  const termText = (id: string): string => {
    const { path: read, value } = terms.all[Number(id)];
    return read
      ? spell(read.root.variable.name, read.stepsAfter(0), procedure.language)
      : value.isConstant
        ? `${value.low}`
        : "...";
  };
  const text = spell(path.root.variable.name, path.stepsAfter(0), procedure.language);
  return text.replace(/#(\d+)/g, (_, id: string) => termText(id)).replace(/#\d+/g, "...");
}

/** The subject by the name of one holder: the pointer to it where there is one. Undefined for a literal. */
export function holderName(code: Code, holder: Path | undefined): string | undefined {
  if (!holder?.root.variable.name) return undefined;
  const cell = holder.step === DEREFERENCE && holder.parent ? holder.parent : holder;
  const text = `'${pathText(code, cell)}'`;
  const isCall =
    cell.length === 0 && cell.root.variable.kind === "temporary" && /^(?!new )[\w.>$-]+\(/.test(text.slice(1));
  return isCall ? `the result of ${text}` : text;
}

export function functionName({ code }: Machine): string {
  return code.procedure.body.name;
}

export function calleeName({ call, instruction, isMonitor }: Op): string {
  const name = call && callName(call);
  if (!name) return "a function pointer";
  if (isMonitor) return "'synchronized'";
  if (name.name === "new") return `'new ${name.owners?.[0]?.replace(/.*\./, "") ?? ""}'`;
  return `'${instruction.macro ?? name.name}'`;
}

/** A result in a word, if one says anything. */
export function valueText(value: Value | undefined, { returns }: IrFunction): string | undefined {
  if (!value || returns === "void") return undefined;
  if (returns === "pointer") return value.isZero ? "null" : value.high < 0 ? "an error pointer" : undefined;
  if (returns === "boolean") return value.isZero ? "false" : value.has(0) ? undefined : "true";
  return value.isConstant ? `${value.low}` : value.high < 0 ? "an error" : undefined;
}

/** The condition of a branch, if it is short and plain. */
export function conditionText({ procedure }: Code, condition: Expression): string | undefined {
  const { language, body } = procedure;
  const text = (expression: Expression, nested: boolean): string => {
    switch (expression.kind) {
      case "integer":
        return `${expression.value}`;
      case "null":
        return language === "c" ? "NULL" : "null";
      case "symbol":
      case "function":
        return language === "c" ? expression.name : expression.name.replace(/.*\./, "");
      case "read":
      case "address": {
        const { variable, steps } = expression.place;
        const spelt = steps.map((step) => (typeof step === "string" ? step : `[${text(step, false)}]`));
        return (expression.kind === "address" ? "&" : "") + spell(body.variables[variable].name, spelt, language);
      }
      case "unary":
        return expression.operator + text(expression.operand, true);
      case "binary": {
        const whole = `${text(expression.left, true)} ${expression.operator} ${text(expression.right, true)}`;
        return nested ? `(${whole})` : whole;
      }
      case "instanceof":
        return `${text(expression.operand, true)} instanceof ${expression.type.replace(/.*\./, "")}`;
      default:
        return "\0";
    }
  };
  const whole = text(condition, false);
  return whole.length > MAX_CONDITION_LENGTH || whole.includes("\0") ? undefined : whole;
}
