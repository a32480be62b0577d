import type { Call, Instruction, IrFunction } from "../../ir/ir.js";
import type { LinkedFile } from "../../program/procedure.js";
import type { Code } from "../code/code.js";
import type { Op } from "../code/op.js";
import type { Birth } from "../subjects/birth.js";
import type { SubjectKind } from "../subjects/track.js";

const TEST_DIRECTORY = /(^|\/)(unit_?)?tests?\//i;
/** Elsewhere, it takes this many checks to make a test. Other code has a few of them, to guard its arguments. */
const MIN_CHECKS = 5;
const C_CHECK_NAME = /assert/i;
const JAVA_CHECK_NAME =
  /^assert(Equals|NotEquals|True|False|Null|NotNull|Same|NotSame|That|Throws|ArrayEquals|Contains)/;

const testFiles = new WeakMap<LinkedFile, boolean>();

/**
 * Whether a file is a test. A test has gone wrong once a callee has failed or an exception is on its way. It has no need
 * to clean up after that, and a crash fails it as well as anything.
 */
export function isTestFile(file: LinkedFile): boolean {
  const checks = (): number => file.all().reduce((sum, { body }) => sum + checksIn(body).length, 0);
  const isAmongTests = (): boolean =>
    TEST_DIRECTORY.test(file.unit.file) && file.all().some(({ body }) => body.instructions.some(isAnyCheck));
  const isTest = testFiles.get(file) ?? (isAmongTests() || checks() >= MIN_CHECKS);
  testFiles.set(file, isTest);
  return isTest;
}

/** Whether a test has its subject only after a failure, passes it to provoke one, or checks what it is. */
export function isSettledByTest({ calls, procedure }: Code, birth: Birth, kind: SubjectKind): boolean {
  // What a closed object still does is a thing to test.
  if (kind === "object") return procedure.language === "java";
  if (kind !== "owned") return kind === "value" && birth.op.call !== undefined;
  const cell = birth.holder?.parent;
  const checksIt = ({ call, operands }: Op): boolean =>
    isCheck(call as Call) && operands.some(({ reads }) => reads.some((path) => path === cell));
  return endsWithOwner(birth) || calls.some(checksIt);
}

/** A test's statements are closed with its connection. */
function endsWithOwner({ op, inner }: Birth): boolean {
  return inner ? endsWithOwner(inner.life.birth) : (op.model?.outcomes.some(({ owner }) => owner) ?? false);
}

/** A macro that branches before it calls is an ordinary assertion. */
function checksIn({ instructions }: IrFunction): Call[] {
  const checks = instructions.filter(
    (instruction): instruction is Call => instruction.op === "call" && isCheck(instruction),
  );
  if (checks.length === 0) return checks;
  const branching = new Set(
    instructions.filter(({ op, macro }) => op === "branch" && macro).map(({ span }) => span[0]),
  );
  return checks.filter(({ span }) => !branching.has(span[0]));
}

function isAnyCheck(instruction: Instruction): boolean {
  return /assert|expect/i.test(instruction.macro ?? "") || (instruction.op === "call" && isCheck(instruction));
}

function isCheck({ callee, macro, arguments: given }: Call): boolean {
  if (callee.kind === "method") return JAVA_CHECK_NAME.test(callee.name);
  const quotes = macro !== undefined && given.some(({ kind }) => kind === "string");
  return quotes && callee.kind === "named" && C_CHECK_NAME.test(callee.name);
}
