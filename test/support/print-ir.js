/** An IrFunction as readable text, one instruction a line. An edge is shown only where it does not lead to the next line. */
export function printFunction(fn) {
  return fn.instructions
    .map((instruction, index) => `${index}: ${printInstruction(fn, instruction, index)}`)
    .join("\n");
}

function printPlace(fn, { variable, steps }) {
  const { name, kind } = fn.variables[variable];
  let text =
    kind === "temporary" ? `%${fn.variables.slice(0, variable).filter((each) => each.kind === kind).length}` : name;
  for (let at = 0; at < steps.length; at++) {
    const [step, next] = [steps[at], steps[at + 1]];
    if (step === "*" && typeof next === "string" && next !== "*") text += `->${steps[++at].slice(1)}`;
    else if (step === "*") text = next === undefined ? `*${text}` : `(*${text})`;
    else text += typeof step === "string" ? step : `[${printExpression(fn, step)}]`;
  }
  return text;
}

export function printExpression(fn, expression) {
  const list = (expressions) => expressions.map((each) => printExpression(fn, each)).join(", ");
  const operand = (inner) => (inner.kind === "binary" ? `(${printExpression(fn, inner)})` : printExpression(fn, inner));
  switch (expression.kind) {
    case "integer":
      return String(expression.value);
    case "symbol":
    case "function":
      return `${expression.kind}:${expression.name}`;
    case "read":
      return printPlace(fn, expression.place);
    case "address":
      return `&${printPlace(fn, expression.place)}`;
    case "unary":
      return expression.operator + operand(expression.operand);
    case "binary":
      return `${operand(expression.left)} ${expression.operator} ${operand(expression.right)}`;
    case "instanceof":
      return `${operand(expression.operand)} instanceof ${expression.type}`;
    case "new":
      return `new ${expression.type}(${list(expression.captures)})`;
    case "opaque":
      return `${expression.nonNull ? "nonnull" : "opaque"}(${list(expression.operands)})`;
    default:
      return expression.kind;
  }
}

function printOperation(fn, instruction) {
  const show = (expression) => printExpression(fn, expression);
  const variable = (index) => printPlace(fn, { variable: index, steps: [] });
  switch (instruction.op) {
    case "assign":
      return `${printPlace(fn, instruction.target)} = ${show(instruction.value)}`;
    case "call": {
      const { callee, receiver, result } = instruction;
      const name = callee.kind === "pointer" ? `(${show(callee.value)})` : callee.name;
      const call = `${receiver ? `${show(receiver)}.` : ""}${name}(${instruction.arguments.map(show).join(", ")})`;
      return result === undefined ? call : `${variable(result)} = ${call}`;
    }
    case "branch":
      return `${instruction.origin ?? "if"} ${show(instruction.condition)}`;
    case "declare":
      return `declare ${variable(instruction.variable)}`;
    case "end":
      return `end ${instruction.variables.map(variable).join(", ")}`;
    case "jump":
      return instruction.keyword ?? "jump";
    case "catch":
      return `catch ${instruction.types.map((type) => type[0]).join(" | ") || "any"} ${variable(instruction.variable)}`;
    default:
      return instruction.value ? `${instruction.op} ${show(instruction.value)}` : instruction.op;
  }
}

function printInstruction(fn, instruction, index) {
  const { next, otherwise, handler } = instruction;
  let text = printOperation(fn, instruction);
  if (next !== undefined && next !== index + 1) text += ` -> ${next}`;
  if (otherwise !== undefined) text += ` else ${otherwise}`;
  if (handler !== undefined && handler >= 0) text += ` catch ${handler}`;
  return text;
}
