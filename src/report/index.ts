import type { ScanResult } from "../scan/scan-types.js";
import { renderAnnotations } from "./annotations.js";
import { renderHtml } from "./html/document.js";
import { renderJson } from "./json.js";
import type { ReportOptions } from "./report-options.js";
import { renderSarif } from "./sarif/render.js";
import { renderText } from "./text.js";

export type ReportFormat = "text" | "json" | "sarif" | "github" | "html";

const RENDERERS: Record<ReportFormat, (result: ScanResult, options: ReportOptions) => string> = {
  text: renderText,
  json: renderJson,
  sarif: renderSarif,
  github: renderAnnotations,
  html: renderHtml,
};

/** The whole report, ready to be written out. */
export function renderReport(format: ReportFormat, result: ScanResult, options: ReportOptions): string {
  return RENDERERS[format](result, options);
}
