/** What the C front end refuses, and why it cannot hang or overflow the stack. docs/c.md lists these. */
export const LIMITS = {
  includeDepth: 200,
  /** Directives and stretches of text that one file and its headers may run through. */
  directives: 5_000_000,
  /** Tokens made while one use of a macro is expanded. */
  tokensPerMacroUse: 500_000,
  /** Tokens made by all the macro uses of one file. */
  tokensPerFile: 10_000_000,
  /** Brackets, statements, expressions or macro arguments inside one another. */
  nesting: 400,
  /** Preprocessor configurations of one file, after the first. */
  furtherConfigurations: 6,
} as const;

/** Source that cannot be understood. It costs the declaration or function that it is in, and no more. */
export class SourceFault extends Error {
  constructor(
    message: string,
    /** The offset in the file at which the trouble was seen. */
    readonly offset: number,
  ) {
    super(message);
  }
}

export function nestingFault(offset: number): SourceFault {
  return new SourceFault(`nested more than ${LIMITS.nesting} deep`, offset);
}
