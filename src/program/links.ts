import type { Call, Expression, FunctionRef } from "../ir/ir.js";
import type { Tracked } from "../project/dependencies.js";
import type { LibraryModel } from "./library-model.js";
import type { Procedure } from "./procedure.js";
import type { Program } from "./program.js";

/** What some calls of one function call. */
export class Link {
  private found: Tracked<readonly Procedure[]> | undefined = undefined;

  constructor(
    /** A C function's name, or the bodies that a Java call may run. */
    readonly callee: string | readonly FunctionRef[],
    /** The targets, if no other file has to be opened to know them. */
    readonly local: readonly Procedure[] | undefined,
  ) {}

  targets(program: Program, caller: Procedure): readonly Procedure[] {
    const { callee, local } = this;
    if (local) return local;
    this.found ??=
      typeof callee === "string"
        ? program.external(caller, callee)
        : program.dependencies.track(() => program.referenced(callee));
    return program.dependencies.use(this.found);
  }
}

/** Where the calls of a function lead. Far smaller than its instructions, so it outlasts them. */
export interface Links {
  readonly distinct: readonly Link[];
  /** For each call, in the order of the instructions: its library model, or its place in `distinct`. */
  readonly byCall: readonly (LibraryModel | number | undefined)[];
  /** It calls a pointer that may be known on some path: a parameter, or a location that it gives a function. */
  readonly callsChosenFunction: boolean;
}

export function linksOf(program: Program, procedure: Procedure): Links {
  procedure.links ??= link(program, procedure);
  return procedure.links;
}

function link(program: Program, procedure: Procedure): Links {
  const distinct: Link[] = [];
  const places = new Map<string, number>();
  const placeOf = (key: string, callee: Link["callee"], call: Call): number => {
    const place = places.get(key) ?? distinct.push(new Link(callee, localTargets(call, callee))) - 1;
    places.set(key, place);
    return place;
  };
  const localTargets = (call: Call, callee: Link["callee"]): readonly Procedure[] | undefined =>
    typeof callee === "string" ? program.inSameFile(procedure, callee) : program.localTargets(procedure, call);
  let callsChosenFunction = false;
  const byCall = procedure.calls().map((call) => {
    const { callee } = call;
    if (callee.kind === "pointer") {
      const name = initialFunction(procedure, callee.value);
      callsChosenFunction ||= name === undefined && mayBeChosen(procedure, callee.value);
      return name === undefined ? undefined : placeOf(name, name, call);
    }
    const model = program.modelOf(procedure, call);
    if (model || callee.kind === "named") return model ?? placeOf(callee.name, callee.name, call);
    const { targets } = callee;
    return targets.length === 0 ? undefined : placeOf(targets.map(({ file, key }) => file + key).join(), targets, call);
  });
  return { distinct: distinct.slice(), byCall, callsChosenFunction };
}

/** The function in a constant ops table or function pointer. */
function initialFunction({ body, home }: Procedure, pointer: Expression): string | undefined {
  if (pointer.kind !== "read") return undefined;
  const { key } = body.variables[pointer.place.variable];
  const global = key === undefined ? undefined : home.unit.globals.find((each) => each.key === key);
  if (!global?.constant) return undefined;
  const steps = pointer.place.steps.map((step) =>
    typeof step === "string" ? step : `[${step.kind === "integer" ? step.value : ""}]`,
  );
  return global.initial?.find(({ path }) => path === steps.join(""))?.name;
}

function mayBeChosen({ body }: Procedure, pointer: Expression): boolean {
  if (pointer.kind !== "read" || pointer.place.steps.length === 0) return true;
  return body.instructions.some((each) => each.op === "assign" && each.value.kind === "function");
}
