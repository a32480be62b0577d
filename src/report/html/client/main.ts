import type { Finding } from "../../../rules/finding.js";
import { counted } from "../../counted.js";
import { DATA_ID, type PageData } from "../page-data.js";
import { byId, element, fill } from "./dom.js";
import { Filters } from "./filters.js";
import { FindingList } from "./finding-list.js";
import { FindingView } from "./finding-view.js";
import { bindKeys } from "./keyboard.js";
import { bindTheme } from "./theme.js";

/** Browsers limit how often the address may change, and a held key would pass that. */
const ADDRESS_DELAY_MS = 150;

const { findings, problems, rules }: PageData = JSON.parse(byId(DATA_ID).textContent ?? "");
let addressTimer = 0;

function updateAddress(finding: Finding, step: number): void {
  const address = `#${encodeURIComponent(finding.fingerprint)}/${step + 1}`;
  clearTimeout(addressTimer);
  addressTimer = setTimeout(() => history.replaceState(null, "", address), ADDRESS_DELAY_MS);
}

function followAddress(): void {
  const [fingerprint, step] = location.hash.slice(1).split("/");
  const index = findings.findIndex((finding) => encodeURIComponent(finding.fingerprint) === fingerprint);
  if (index < 0) return;
  filters.clear();
  list.select(index);
  view.goTo((Number.parseInt(step, 10) || 1) - 1);
}

function showProblems(): void {
  const items = problems.map(({ file, line, message }) =>
    element("li", "", element("span", "position", line > 0 ? `${file}:${line}` : file), " ", message),
  );
  fill(byId("problem-list"), items);
  byId<HTMLDialogElement>("problems").showModal();
}

const view = new FindingView(rules, updateAddress);
const list = new FindingList((finding) => {
  byId("empty").hidden = finding !== undefined;
  view.show(finding);
});
const filters = new Filters(findings, (matches) => list.show(matches));

const isClean = findings.length === 0;
byId("sidebar").hidden = isClean;
byId("empty-title").textContent = isClean ? "No findings" : "No finding matches";
byId("empty-advice").textContent = isClean
  ? `${counted(rules.length, "rule")} ran and had nothing to report.`
  : "Widen or clear the filters to see more.";
byId("show-problems").addEventListener("click", showProblems);
addEventListener("hashchange", followAddress);
bindTheme();
bindKeys(list, view, filters);
filters.clear();
followAddress();
