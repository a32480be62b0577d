import type { Effect, LibraryModel, ModelOutcome, Operand, ValueClass } from "../../program/library-model.js";
import { didYouMean } from "../../project/nearest-name.js";
import { compileCalls, compileOperand, needsJava, parseOperand } from "./compile-calls.js";
import type { CompiledModel } from "./compiled.js";
import { EFFECTS, type WrittenModel, type WrittenOutcome } from "./schema.js";
import type { Site } from "./site.js";

type WrittenValue = string | number | boolean | null;

const VALUE_CLASSES = ["null", "nonnull", "nonzero", "negative", "nonnegative", "positive"] as const;
const FLAGS = ["reentrant", "shared", "blocks", "unreferences"] as const;
const OUTCOME_KEYS = ["requires", "wraps", "owner", ...Object.keys(EFFECTS)] as (keyof WrittenOutcome)[];

function compileValue(written: WrittenValue, site: Site, otherWords: string[] = []): ValueClass {
  if (written === null) return "null";
  if (typeof written !== "string") return Number(written);
  const known = VALUE_CLASSES.find((name) => name === written);
  if (known) return known;
  const words = [...VALUE_CLASSES, ...otherWords];
  const hint = didYouMean(written, words) || `; write a number, true, false, ${words.join(", ")}`;
  throw site.error(`unknown value '${written}'${hint}`);
}

class OutcomeCompiler {
  constructor(private readonly hasReceiver: boolean) {}

  /** One outcome for each result that `written` lists, each with all that `shared` says too. */
  compile(written: WrittenOutcome, site: Site, shared?: ModelOutcome): ModelOutcome[] {
    const outcome: ModelOutcome = {
      ...shared,
      requires: [...(shared?.requires ?? []), ...this.requirements(written, site.at("requires"))],
      effects: [...(shared?.effects ?? []), ...this.effects(written, site)],
    };
    for (const key of ["wraps", "owner"] as const) {
      if (written[key] !== undefined) outcome[key] = this.input(written[key], site.at(key));
    }
    const results = site.items("returns", written.returns);
    if (results.length === 0) return [outcome];
    return results.map(([result, resultSite]) => ({ ...outcome, returns: this.result(result, resultSite) }));
  }

  private operand(text: string, site: Site): Operand {
    const operand = compileOperand(text, site);
    if (operand.at === "receiver" && !this.hasReceiver) {
      throw site.error("a C function has no receiver; name a Java method as Type.method");
    }
    return operand;
  }

  private input(text: string, site: Site): Operand {
    const operand = this.operand(text, site);
    if (operand.at === "return" || operand.rest) throw site.error(`'${text}' must be the receiver or one argument`);
    return operand;
  }

  private result(written: WrittenValue, site: Site): ValueClass | Operand {
    if (written === "never") throw site.error("'never' stands alone; leave out an outcome that does not return");
    if (typeof written === "string" && parseOperand(written)) return this.input(written, site);
    return compileValue(written, site, ["never", "receiver", "arg0"]);
  }

  private requirements(written: WrittenOutcome, site: Site): ModelOutcome["requires"] {
    return Object.entries(written.requires ?? {}).map(([text, value]) => {
      const [, operand = text, bits] = /^(.*?)\s*&\s*(.*)$/.exec(text) ?? [];
      const mask = bits === undefined ? undefined : Number(bits);
      if (mask !== undefined && !(Number.isInteger(mask) && mask > 0 && mask < 2 ** 31)) {
        throw site.key(text).error(`the mask '${bits}' must be a number from 1 to 0x7fffffff`);
      }
      return {
        operand: this.input(operand, site.key(text)),
        is: compileValue(value, site.at(text)),
        ...(mask && { mask }),
      };
    });
  }

  private effects(written: WrittenOutcome, site: Site): ModelOutcome["effects"] {
    return (Object.keys(EFFECTS) as Effect[]).flatMap((effect) =>
      site
        .items(effect, written[effect])
        .map(([text, operandSite]) => ({ effect, operand: this.operand(text, operandSite) })),
    );
  }
}

function compileOutcomes(written: WrittenModel, site: Site, hasReceiver: boolean): ModelOutcome[] {
  if (written.outcomes && written.returns !== undefined) {
    throw site.key("returns").error("beside 'outcomes', give 'returns' in each outcome");
  }
  if (written.returns === "never") {
    const idle = OUTCOME_KEYS.find((key) => written[key] !== undefined);
    if (idle) throw site.key(idle).error(`'${idle}' has no meaning for a call that never returns`);
    return [];
  }
  const compiler = new OutcomeCompiler(hasReceiver);
  const shared = compiler.compile(written, site);
  if (!written.outcomes) return shared;
  return written.outcomes.flatMap((outcome, index) => compiler.compile(outcome, site.at("outcomes", index), shared[0]));
}

export function compileModel(written: WrittenModel, site: Site): CompiledModel {
  const calls = compileCalls(written, site);
  const allJava = calls.every(({ types }) => types);
  if (calls.some((pattern) => !pattern.types && needsJava(pattern))) {
    throw site.at("arguments").error("the types of C arguments are not known; write a count, or _ and null");
  }
  if (!allJava && written.part !== undefined) {
    throw site.key("part").error("'part' is for Java methods; name one as Type.method");
  }
  const model: LibraryModel = { outcomes: compileOutcomes(written, site, allJava) };
  for (const flag of FLAGS) if (written[flag]) model[flag] = true;
  if (written.part !== undefined) model.part = written.part;
  return { calls, model, position: site.at("call").position() };
}
