import type { TokenList } from "./declarations/token-list.js";

/** The index of the first tokens that C does not allow and C++ headers are full of, or -1. */
export function firstSignOfCpp(list: TokenList): number {
  return list.tokens.findIndex((token, at) => token.kind === "word" && startsCpp(list, at));
}

/** Each of these words is a legal name in C, so its neighbours decide. */
function startsCpp(list: TokenList, at: number): boolean {
  const next = list.text(at + 1);
  switch (list.text(at)) {
    case "template":
      return next === "<" && /^(?:class|typename|>|int|bool)$/.test(list.text(at + 2));
    case "using":
      return next === "namespace";
    case "public":
    case "private":
      return next === ":" && ";{}".includes(list.text(at - 1)) && list.kind(at + 2) === "word";
    case "class":
    case "namespace":
      return (
        list.keyword(at - 1) !== "tag" && list.identifier(at + 1) !== undefined && /^[{:]$/.test(list.text(at + 2))
      );
    default:
      return false;
  }
}
