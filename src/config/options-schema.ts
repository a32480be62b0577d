import * as z from "zod";
import { STRATEGIES } from "../checker/strategy.js";
import { checkSchema } from "../project/schema-faults.js";
import { UserError } from "../project/user-error.js";
import type { ScanOptions } from "./scan-options.js";

const text = z.string().optional();
const list = z.array(z.string()).optional();

const optionsSchema = z.strictObject({
  paths: list,
  root: text,
  config: text,
  rules: list,
  select: list,
  ignore: list,
  exclude: list,
  includePaths: list,
  defines: list,
  undefines: list,
  compileCommands: text,
  baseline: z.union([z.string(), z.literal(false)]).optional(),
  writeBaseline: text,
  since: text,
  jobs: z.int().min(1).optional(),
  cache: z.boolean().optional(),
  cacheDir: text,
  strategy: z.enum(STRATEGIES).optional(),
} satisfies Record<keyof ScanOptions, z.ZodType>);

/** For callers of the library, whom neither a compiler nor the command line may have checked. */
export function checkOptions(options: unknown): ScanOptions {
  const checked = checkSchema(optionsSchema, options);
  if ("fault" in checked) throw new UserError(`scan options: ${checked.fault.message}`);
  return checked.value;
}
