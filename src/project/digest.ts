import { createHash } from "node:crypto";

export const DIGEST_LENGTH = 22;

/** 132 bits of SHA-256, as ASCII that is safe in a file name. */
export function digestOf(data: string | Uint8Array): string {
  return createHash("sha256").update(data).digest("base64url").slice(0, DIGEST_LENGTH);
}
