import { getSystemErrorMap } from "node:util";

/** Node builds this table anew on each call. */
let systemErrors: ReturnType<typeof getSystemErrorMap> | undefined;

/** The operating system's words for a failed file operation, without Node's code and path. */
export function describeFailure(error: unknown): string {
  const { code, errno, message } = error as NodeJS.ErrnoException;
  systemErrors ??= getSystemErrorMap();
  return code === "EISDIR" ? "it is a directory" : (systemErrors.get(errno ?? 0)?.[1] ?? message);
}
