import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import path from "node:path";
import { packageRoot } from "../../project/installation.js";
import type { ScanResult } from "../../scan/scan-types.js";
import { counted } from "../counted.js";
import type { ReportOptions } from "../report-options.js";
import { terminalText } from "../terminal-text.js";
import { dataElements } from "./embed.js";

function escapeHtml(text: string): string {
  return terminalText(text).replace(/[&<>"']/g, (character: string): string => `&#${character.charCodeAt(0)};`);
}

/** The build bundles them from `client/`. */
function asset(name: string): string {
  return readFileSync(path.join(packageRoot, "dist", name), "utf8");
}

function policyHash(text: string): string {
  return `'sha256-${createHash("sha256").update(text).digest("base64")}'`;
}

function banner({ findings, problems, stats }: ScanResult, project: string): string {
  const size = [counted(stats.files, "file"), counted(stats.lines, "line"), counted(stats.functions, "function")];
  return `<header class="banner">
  <h1><span class="brand">varan</span> ${project}</h1>
  <p><strong>${counted(findings.length, "finding")}</strong> in ${size.join(", ")}</p>
  <button id="show-problems" aria-haspopup="dialog"${problems.length > 0 ? "" : " hidden"}>${counted(problems.length, "place")} not fully checked</button>
  <select id="theme" aria-label="Theme">
    <option value="system">System theme</option><option value="light">Light</option><option value="dark">Dark</option>
  </select>
</header>`;
}

const WORKSPACE = `<main>
  <section id="sidebar" aria-label="Findings">
    <form id="filters" role="search" autocomplete="off">
      <fieldset id="severities" aria-label="Severity"></fieldset>
      <select id="rule-filter" aria-label="Rule"></select>
      <input id="file-filter" type="search" aria-label="File" placeholder="Filter by file" spellcheck="false">
      <p><span id="match-count" role="status"></span> <button id="clear-filters" type="button">Clear filters</button></p>
    </form>
    <div id="findings" role="listbox" aria-label="Findings" tabindex="0"></div>
  </section>
  <section id="empty" hidden><h2 id="empty-title"></h2><p id="empty-advice"></p></section>
  <article id="detail" aria-labelledby="message" hidden>
    <header>
      <h2 id="message"></h2>
      <p id="facts"></p>
      <details id="about"><summary id="rule-summary"></summary><div id="rule-help" tabindex="0"></div></details>
    </header>
    <section id="trace" aria-label="Trace">
      <div class="bar">
        <h3 id="step-count"></h3>
        <button id="previous-step" aria-label="Previous step" aria-keyshortcuts="ArrowLeft p">←</button>
        <button id="next-step" aria-label="Next step" aria-keyshortcuts="ArrowRight n">→</button>
      </div>
      <ol id="steps"></ol>
    </section>
    <div id="source">
      <div class="bar"><h3 id="source-file"></h3></div>
      <div id="code" role="region" aria-label="Source" tabindex="0"></div>
    </div>
  </article>
  <p id="announcement" class="unseen" aria-live="polite"></p>
</main>
<dialog id="problems" aria-labelledby="problems-title">
  <form method="dialog" class="bar"><h2 id="problems-title">Not fully checked</h2><button>Close</button></form>
  <p>This code was skipped or cut short, so bugs in it may be missing from the report.</p>
  <ul id="problem-list" tabindex="0"></ul>
</dialog>`;

const KEYS = `<span><kbd>↓</kbd><kbd>↑</kbd> or <kbd>j</kbd><kbd>k</kbd> finding</span>
  <span><kbd>→</kbd><kbd>←</kbd> or <kbd>n</kbd><kbd>p</kbd> step</span>
  <span><kbd>/</kbd> filter</span>`;

/** One file that needs no other. Its policy lets it load nothing, and run no script but its own. */
export function renderHtml(scan: ScanResult, options: ReportOptions): string {
  const script = asset("report-script.js");
  const style = asset("report-style.css");
  const project = escapeHtml(path.basename(options.root));
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src ${policyHash(script)}; style-src ${policyHash(style)}; base-uri 'none'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${project}: ${counted(scan.findings.length, "finding")} - varan</title>
<style>${style}</style>
</head>
<body>
${banner(scan, project)}
<noscript>This report needs JavaScript to show its findings. It loads nothing from the network.</noscript>
${WORKSPACE}
<footer>
  ${KEYS}
  <span class="version">varan ${escapeHtml(options.version)}</span>
</footer>
${dataElements(scan, options).join("\n")}
<script>${script}</script>
</body>
</html>
`;
}
