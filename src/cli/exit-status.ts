export const EXIT_STATUS = { clean: 0, findings: 1, failed: 2 } as const;
