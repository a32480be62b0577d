import { readFileSync } from "node:fs";
import path from "node:path";
import { checkout } from "./machine.js";

export function page(file) {
  return readFileSync(path.join(checkout, file), "utf8");
}

/** The code blocks of one language on a page, as printed. */
export function examples(file, language) {
  return [...page(file).matchAll(/^```(\w*)\n(.*?)^```$/gms)].flatMap(([, tag, code]) =>
    tag === language ? code : [],
  );
}
