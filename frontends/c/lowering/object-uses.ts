import { isAssignment } from "../../direct-parser.js";
import type { TokenList } from "../declarations/token-list.js";
import type { Name } from "../preprocessor/names.js";

/** A test of whether the tokens ever change a name or select from it. They are searched on its first use. */
export function objectUses(list: TokenList): (name: Name) => boolean {
  let names: Set<Name> | undefined;
  return (name) => {
    names ??= namesUsedAsObjects(list);
    return names.has(name);
  };
}

function namesUsedAsObjects({ tokens }: TokenList): Set<Name> {
  const names = new Set<Name>();
  for (let at = 1; at < tokens.length; at++) {
    const { name } = tokens[at - 1];
    const { text } = tokens[at];
    if (name && (text === "->" || text === "++" || text === "--" || isAssignment(text))) names.add(name);
  }
  return names;
}
