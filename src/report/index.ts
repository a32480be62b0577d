import type { ScanResult } from "../scan/scan-types.js";
import { renderJson } from "./json.js";
import type { ReportOptions } from "./report-options.js";
import { renderText } from "./text.js";

export type ReportFormat = "text" | "json";

const RENDERERS: Record<ReportFormat, (result: ScanResult, options: ReportOptions) => string> = {
  text: renderText,
  json: renderJson,
};

/** The whole report, ready to be written out. */
export function renderReport(format: ReportFormat, result: ScanResult, options: ReportOptions): string {
  return RENDERERS[format](result, options);
}
