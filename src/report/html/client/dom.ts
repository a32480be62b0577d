import { terminalText } from "../../terminal-text.js";

export function byId<Kind extends HTMLElement = HTMLElement>(id: string): Kind {
  const found = document.getElementById(id);
  if (!found) throw new Error(`The page has no element '${id}'`);
  return found as Kind;
}

/** Strings become text nodes, never markup, with anything unprintable spelt out. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className: string,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const created = document.createElement(tag);
  if (className) created.className = className;
  created.append(...children.map((child) => (typeof child === "string" ? terminalText(child) : child)));
  return created;
}

/** Unlike `replaceChildren(...nodes)`, takes any number. */
export function fill(parent: HTMLElement, nodes: readonly Node[]): void {
  const fragment = document.createDocumentFragment();
  for (const node of nodes) fragment.append(node);
  parent.replaceChildren(fragment);
}

/** A sentence whose quoted names are set as code. */
export function prose(text: string): HTMLElement {
  const parts = text.split(/(?<!\w)('[^']+'|`[^`]+`)(?!\w)/);
  const quoted = (part: string): HTMLElement => element("code", "", part.replace(/^`(.*)`$/, "$1"));
  return element("span", "", ...parts.map((part, index) => (index % 2 === 1 ? quoted(part) : part)));
}

/** A path and what follows it. Where room is short, the directory gives way first. */
export function place(file: string, suffix: string): HTMLElement {
  const nameStart = file.lastIndexOf("/") + 1;
  const directory = element("span", "directory", file.slice(0, nameStart));
  const shown = element("span", "place", directory, element("span", "name", file.slice(nameStart) + suffix));
  shown.title = terminalText(file + suffix);
  return shown;
}

/** Scrolls `pane`, and nothing around it, so that `target` is in view. `pane` must be its offset parent. */
export function reveal(pane: HTMLElement, target: HTMLElement): void {
  const { offsetTop, offsetHeight } = target;
  pane.scrollTop = Math.min(offsetTop, Math.max(pane.scrollTop, offsetTop + offsetHeight - pane.clientHeight));
}
