import { grouped } from "../../report/counted.js";
import type { Progress } from "../../scan/scan-types.js";
import { duration } from "./duration.js";

/** A scan that ends sooner shows no bar at all. */
const FIRST_DRAW_MS = 400;
const REDRAW_MS = 100;
/** A phase's pace says little before it has run this long. */
const ESTIMATE_AFTER_MS = 1000;
const BAR_WIDTH = 24;
const ERASE_TO_END = "\x1b[K";

function progressLine({ phase, done, total }: Progress, millisecondsInPhase: number): string {
  if (total <= 0) return `${phase}...`;
  const share = Math.min(done / total, 1);
  const bar = "=".repeat(Math.round(share * BAR_WIDTH)).padEnd(BAR_WIDTH);
  const line = `${phase} [${bar}] ${grouped(done)}/${grouped(total)}`;
  if (share === 0 || millisecondsInPhase < ESTIMATE_AFTER_MS) return line;
  const seconds = Math.ceil(((millisecondsInPhase / share) * (1 - share)) / 1000);
  return `${line}, ${seconds < 10 ? `${seconds} s` : duration(seconds * 1000)} left`;
}

/** One line on a terminal, redrawn in place. */
export class ProgressBar {
  private nextDraw = performance.now() + FIRST_DRAW_MS;
  private phase = { name: "", start: 0 };
  private visible = false;

  constructor(private readonly terminal: NodeJS.WriteStream) {}

  show(progress: Progress): void {
    const now = performance.now();
    if (progress.phase !== this.phase.name) {
      this.phase = { name: progress.phase, start: now };
      if (this.visible) this.nextDraw = now;
    }
    if (now < this.nextDraw) return;
    this.nextDraw = now + REDRAW_MS;
    this.visible = true;
    // A line that wraps could not be drawn over.
    const line = progressLine(progress, now - this.phase.start).slice(0, (this.terminal.columns || 80) - 1);
    this.terminal.write(`\r${line}${ERASE_TO_END}`);
  }

  clear(): void {
    if (this.visible) this.terminal.write(`\r${ERASE_TO_END}`);
    this.visible = false;
  }
}
