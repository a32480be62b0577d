import crypto from "node:crypto";

export const DIGEST_LENGTH = 22;

/** 132 bits of SHA-256, as ASCII that is safe in a file name. */
export function digestOf(data: string | Uint8Array): string {
  // The call that makes no object is much faster on short data. It came with Node 20.12.
  const digest =
    crypto.hash?.("sha256", data, "base64url") ?? crypto.createHash("sha256").update(data).digest("base64url");
  return digest.slice(0, DIGEST_LENGTH);
}
