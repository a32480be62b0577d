import { type Code, isPortable } from "../../model/code/code.js";
import { pathAt, portOf } from "../../model/code/ports.js";
import { DEREFERENCE, type Path } from "../../model/facts/path.js";
import type { Stop } from "./route.js";

/** A name that the same lock has in every function: a global's own, else its type and field. */
function projectName({ procedure }: Code, lock: Path): string | undefined {
  let cell = lock;
  while (cell.parent && (cell.step === DEREFERENCE || cell.step.endsWith("()"))) cell = cell.parent;
  const { kind, key, name } = cell.root.variable;
  if (kind === "global" && cell.dereferences === 0)
    return `${key}${cell
      .stepsAfter(0)
      .join("")
      .replace(/\[#\d+\]/g, "[]")}`;
  if (cell.length === 0) {
    const method = procedure.body.key;
    return name === "this"
      ? `${procedure.file}:${method.slice(0, method.lastIndexOf(".", method.indexOf("(")))}`
      : undefined;
  }
  // A lock wrapped in a struct of its own is known by the field that holds the wrapper.
  let field: Path | undefined;
  for (let part = cell; part.parent && part.step !== DEREFERENCE; part = part.parent) if (part.owner) field = part;
  return (
    field &&
    `${field.owner}${cell
      .stepsAfter(field.length - 1)
      .join("")
      .replace(/\[#\d+\]/g, "[]")}`
  );
}

/** The project-wide name of a lock at a state, in the terms of the outermost caller that has one for it. */
export function lockNameAt({ machine, callers }: Stop, lock: Path | undefined): string | undefined {
  let name = lock && projectName(machine.code, lock);
  let path = lock;
  for (const { machine: caller, box } of callers.toReversed()) {
    // What a callee has looked up by itself may be any object of its type.
    if (!path || !isPortable(path)) return undefined;
    path = pathAt(caller.code, box.op, portOf(path));
    name = (path && projectName(caller.code, path)) ?? name;
  }
  return name;
}
