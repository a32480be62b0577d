/** A fault in what the user gave us. It is shown as one message, without a stack, and gives status 2. */
export class UserError extends Error {
  override name = "UserError";
}
