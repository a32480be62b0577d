import { byId } from "./dom.js";

const STORAGE_KEY = "varan-theme";

/** Browsers refuse storage to some pages, such as an attachment's preview. The choice then lasts for the visit. */
function withStorage(use: (storage: Storage) => void): void {
  try {
    use(localStorage);
  } catch (error) {
    if (!(error instanceof DOMException)) throw error;
  }
}

export function bindTheme(): void {
  const choice = byId<HTMLSelectElement>("theme");
  const apply = (): void => document.documentElement.setAttribute("data-theme", choice.value);
  withStorage((storage) => {
    choice.value = storage.getItem(STORAGE_KEY) ?? "system";
  });
  apply();
  choice.addEventListener("change", () => {
    apply();
    withStorage((storage) => storage.setItem(STORAGE_KEY, choice.value));
  });
}
