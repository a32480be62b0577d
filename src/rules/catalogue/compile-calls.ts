import type { Operand } from "../../program/library-model.js";
import { didYouMean } from "../../project/nearest-name.js";
import type { CallPattern } from "./compiled.js";
import type { WrittenCalls } from "./schema.js";
import type { Site } from "./site.js";

const WORD = String.raw`[\p{L}\p{N}_$*?]+`;
const NAME = new RegExp(`^${WORD}$`, "u");
const DOTTED_NAME = new RegExp(String.raw`^${WORD}(\.${WORD})*$`, "u");
const ARGUMENT_TYPE = /^[\p{L}_$][\p{L}\p{N}_$.]*(\[\])*$/u;
const ARGUMENT = /^(?<star>\*)?arg(?<position>\d+)(?:(?<rest>\.\.\.)|\[(?<element>\d+)\])?$/;

/** Whether only a Java call can fit the pattern. */
export function needsJava({ types, arguments: wanted = [] }: CallPattern): boolean {
  return types !== undefined || wanted.flat().some((type) => type !== "null");
}

/** The operand that `text` spells, if any. */
export function parseOperand(text: string): Operand | undefined {
  if (text === "return" || text === "receiver") return { at: text };
  const parts = ARGUMENT.exec(text)?.groups;
  if (!parts || (parts.star && (parts.rest || parts.element))) return undefined;
  const at = Number(parts.position);
  if (parts.rest) return { at, rest: true };
  return parts.star || parts.element ? { at, element: Number(parts.element ?? 0) } : { at };
}

export function compileOperand(text: string, site: Site): Operand {
  const operand = parseOperand(text);
  if (operand) return operand;
  const hint = didYouMean(text, ["return", "receiver", `arg${/\d+/.exec(text)?.[0] ?? 0}`]);
  throw site.error(`unknown operand '${text}'${hint || "; write return, receiver, or an argument such as arg0"}`);
}

function compileArguments(written: WrittenCalls["arguments"], site: Site): Pick<CallPattern, "arguments" | "more"> {
  if (written === undefined) return {};
  if (typeof written === "number") return { arguments: Array.from({ length: Math.min(written, 256) }, () => []) };
  const more = written.at(-1) === "...";
  const types = (more ? written.slice(0, -1) : written).map((text, index) => {
    if (text === "_") return [];
    if (text === null) return ["null"];
    const alternatives = text.split("|").map((type) => type.trim());
    if (alternatives.every((type) => ARGUMENT_TYPE.test(type))) return alternatives;
    throw site
      .at(index)
      .error(`'${text}' is no argument type; write a type, A|B, _ for any, or a last ... for the rest`);
  });
  return more ? { arguments: types, more } : { arguments: types };
}

export function compileCalls(written: WrittenCalls, site: Site): CallPattern[] {
  const overload = compileArguments(written.arguments, site.at("arguments"));
  const types = site.items("type", written.type).map(([type, typeSite]) => {
    if (!DOTTED_NAME.test(type)) throw typeSite.error(`'${type}' is no type name`);
    return type;
  });
  const names: string[] = [];
  const patterns: CallPattern[] = [];
  for (const [call, callSite] of site.items("call", written.call)) {
    const dot = call.lastIndexOf(".");
    if (NAME.test(call)) names.push(call);
    else if (!DOTTED_NAME.test(call)) {
      throw callSite.error(
        `'${call}' names no call; write a name, a glob with * or ?, Type.method, or a [list] of them`,
      );
    } else if (types.length > 0) throw callSite.error(`with 'type', write the method alone: '${call.slice(dot + 1)}'`);
    else patterns.push({ types: [call.slice(0, dot)], names: [call.slice(dot + 1)], ...overload });
  }
  if (names.length > 0) patterns.push(types.length > 0 ? { types, names, ...overload } : { names, ...overload });
  return patterns;
}
