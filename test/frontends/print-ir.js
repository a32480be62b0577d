// Writes a function's IR as text that a test can state. Control falls through unless a line says otherwise.
import { UNCAUGHT } from "../../src/ir/ir.js";

function printerFor(fn) {
  const variable = (index) => (fn.variables[index].kind === "temporary" ? `$${index}` : fn.variables[index].name);
  const list = (values) => values.map(expression).join(", ");

  function place({ variable: index, steps }) {
    let text = variable(index);
    for (const [i, step] of steps.entries()) {
      if (typeof step !== "string") text += `[${expression(step)}]`;
      else if (step !== "*") text += steps[i - 1] === "*" ? `->${step.slice(1)}` : step;
      else if (steps[i + 1] === undefined || steps[i + 1] === "*") text = `*${text}`;
    }
    return text;
  }

  function expression(value) {
    const forms = {
      integer: () => String(value.value),
      null: () => "null",
      string: () => '"..."',
      symbol: () => `#${value.name}`,
      function: () => `&${value.name}`,
      read: () => place(value.place),
      address: () => `&${place(value.place)}`,
      unary: () => `${value.operator}${expression(value.operand)}`,
      binary: () => `(${expression(value.left)} ${value.operator} ${expression(value.right)})`,
      instanceof: () => `(${expression(value.operand)} instanceof ${value.type})`,
      new: () => `new ${value.type}{${list(value.captures)}}`,
      opaque: () => `${value.nonNull ? "nonnull" : "opaque"}(${list(value.operands)})`,
    };
    return forms[value.kind]();
  }

  function call({ callee, receiver, result, arguments: values }) {
    const name = callee.kind === "pointer" ? `(${expression(callee.value)})` : callee.name;
    return `${result === undefined ? "" : `${variable(result)} = `}${receiver ? `${expression(receiver)}.` : ""}${name}(${list(values)})`;
  }

  return (instruction, label) =>
    ({
      assign: () => `${place(instruction.target)} = ${expression(instruction.value)}`,
      call: () => call(instruction),
      branch: () =>
        `${instruction.origin ?? "if"} ${expression(instruction.condition)} else ${label(instruction.otherwise)}`,
      declare: () => `declare ${variable(instruction.variable)}`,
      end: () => `end ${instruction.variables.map(variable).join(", ")}`,
      evaluate: () => `evaluate ${expression(instruction.value)}`,
      jump: () => instruction.keyword ?? "jump",
      return: () => (instruction.value ? `return ${expression(instruction.value)}` : "return"),
      throw: () => `throw ${expression(instruction.value)}`,
      catch: () =>
        `catch ${instruction.types.map(([name]) => name).join(" | ") || "any"} ${variable(instruction.variable)} else ${label(instruction.otherwise)}`,
      halt: () => "halt",
    })[instruction.op]();
}

/** One line for each instruction. Those that are jumped to begin with their index. */
export function printFunction(fn) {
  const print = printerFor(fn);
  const targets = new Set();
  const label = (index) => {
    targets.add(index);
    return index === UNCAUGHT ? "out" : index;
  };
  const lines = fn.instructions.map((instruction, i) => {
    const { next, handler } = instruction;
    const onThrow = handler === undefined || handler === UNCAUGHT ? "" : ` throws to ${label(handler)}`;
    const onward = next === undefined || next === i + 1 ? "" : ` then ${label(next)}`;
    return print(instruction, label) + onThrow + onward;
  });
  return lines.map((line, i) => (targets.has(i) ? `${i}: ${line}` : line)).join("\n");
}
