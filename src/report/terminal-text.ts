/** Characters that steer a terminal, reorder the text around them or cannot be seen. Joiners stay: scripts need them. */
export const UNPRINTABLE: RegExp = /[\p{Cc}\p{Cs}\p{Bidi_Control}\u200b\u2028\u2029\u2060\ufeff]/gu;

/** Four or more hexadecimal digits for one character. */
export function hexCode(character: string): string {
  return character.charCodeAt(0).toString(16).padStart(4, "0");
}

/** Makes untrusted text one harmless line: a line break, an escape or a bidi override is spelt out, as `<U+001B>`. */
export function terminalText(text: string): string {
  return text.replace(UNPRINTABLE, (character: string): string => `<U+${hexCode(character).toUpperCase()}>`);
}

/** The same for a text of several lines, whose line feeds and tabs stay. */
export function terminalLines(text: string): string {
  return text.replace(/[^\n\t]+/g, terminalText);
}
