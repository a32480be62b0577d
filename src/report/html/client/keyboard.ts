import type { Filters } from "./filters.js";
import type { FindingList } from "./finding-list.js";
import type { FindingView } from "./finding-view.js";

type Bindings = Record<string, (() => void) | undefined>;

function verticalKeys(move: (by: number) => void): Bindings {
  return {
    ArrowDown: () => move(1),
    ArrowUp: () => move(-1),
    Home: () => move(Number.NEGATIVE_INFINITY),
    End: () => move(Number.POSITIVE_INFINITY),
  };
}

export function bindKeys(list: FindingList, view: FindingView, filters: Filters): void {
  const anywhere: Bindings = {
    j: () => list.move(1),
    k: () => list.move(-1),
    n: () => view.move(1),
    p: () => view.move(-1),
    ArrowRight: () => view.move(1),
    ArrowLeft: () => view.move(-1),
    "/": () => filters.focusFile(),
  };
  const inTrace = verticalKeys((by) => view.move(by));
  const elsewhere: Bindings = {
    ...verticalKeys((by) => list.move(by)),
    PageDown: () => list.move(list.rowsInView),
    PageUp: () => list.move(-list.rowsInView),
  };

  function vertical(target: Element): Bindings {
    if (target.closest("#steps")) return inTrace;
    // These panes scroll.
    return target.closest("#code, #rule-help") ? {} : elsewhere;
  }

  document.addEventListener("keydown", (event) => {
    const { target, key } = event;
    if (event.ctrlKey || event.metaKey || event.altKey || (event.shiftKey && key !== "/")) return;
    if (!(target instanceof Element) || target.closest("select, input[type=search], dialog[open]")) return;
    const action = anywhere[key] ?? vertical(target)[key];
    if (!action) return;
    event.preventDefault();
    action();
  });
}
