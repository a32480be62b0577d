import { InvalidArgumentError } from "commander";

/** For commander: refuses an empty value, which is most often a shell variable that is not set. */
export function filled(value: string): string {
  if (value === "") throw new InvalidArgumentError("It must not be empty.");
  return value;
}

/** For commander: collects the values of an option that may be given several times. */
export function repeatable(value: string, earlier: string[] = []): string[] {
  return [...earlier, filled(value)];
}
