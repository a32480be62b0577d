import { getSystemErrorMap } from "node:util";

/** The operating system's words for a failed file operation, without Node's code and path. */
export function describeFailure(error: unknown): string {
  const { code, errno, message } = error as NodeJS.ErrnoException;
  return code === "EISDIR" ? "it is a directory" : (getSystemErrorMap().get(errno ?? 0)?.[1] ?? message);
}
