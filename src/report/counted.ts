export function grouped(value: number): string {
  // `toLocaleString` would load the locale data, which takes longer than a small scan.
  return String(Math.round(value)).replace(/\B(?=(\d{3})+$)/g, ",");
}

/** "1 file", "12,000 files". */
export function counted(count: number, noun: string): string {
  return `${grouped(count)} ${noun}${count === 1 ? "" : "s"}`;
}
