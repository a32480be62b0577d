export const NO_BREAK_SPACE = 160;

const ASCII_WORD = Uint8Array.from({ length: 128 }, (_, code) => Number(/[\w$]/.test(String.fromCharCode(code))));

/** Whether a character may be part of a name or a number, in C and in Java. */
export function isWordCharacter(code: number): boolean {
  return code < 128 ? ASCII_WORD[code] === 1 : code > NO_BREAK_SPACE;
}
