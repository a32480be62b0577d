/** Values that the command line and the config file both accept. */

/** Gravest first. */
export const SEVERITIES = ["error", "warning", "note"] as const;

export const FAIL_LEVELS = [...SEVERITIES, "never"] as const;
export type FailLevel = (typeof FAIL_LEVELS)[number];

export const MACRO_NAME: RegExp = /^[A-Za-z_$][\w$]*$/;
export const MACRO_DEFINITION: RegExp = /^[A-Za-z_$][\w$]*(\([^()]*\))?(=.*)?$/;
