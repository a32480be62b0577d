// The faults that can be seeded. Each looks at the text around one line, and nothing else, and gives the lines to
// put in place of some of them, by index. Line numbers never change.
const FREE = /^\s*(?:free|kfree|kvfree|vfree)\(([\w.>-]+)\);\s*$/;
const CLOSE = /^\s*(?:(?:close|fclose|closedir|pclose)\((\w+)\)|(\w+)\.close\(\));\s*$/;
const UNLOCK =
  /^\s*(?:\w*(?:mutex|spin|rwlock|read|write)_unlock\w*\(.+\)|up_(?:read|write)\(.+\)|[\w.()]+\.unlock\(\));\s*$/;
const GUARD = /^\s*if \((?:!(\w+)|(\w+) == (?:NULL|null))\)\s*(\{?)\s*$/;
const LEAVES = /^\s*(?:return|goto|continue|break|throw)\b.*;\s*$/;
const FUNCTION_START = /^\{|^ {4}(?:public|protected|private|static) /;
const WINDOW = 60;

const literally = (text) => text.replace(/[.*+?^${}()|[\]\\]/g, "\\$&");

/** Whether an earlier line of the same function gives the variable the result of a call. */
function isMadeAbove(lines, at, name) {
  const made = new RegExp(`[^\\w.>]${literally(name)} = (?:\\([\\w *]+\\) *)?(?:new )?[\\w.]+\\(`);
  for (let line = at - 1; line >= Math.max(0, at - WINDOW) && !FUNCTION_START.test(lines[line]); line--) {
    if (made.test(lines[line])) return true;
  }
  return false;
}

const isStatement = (line) => /[;{}:]\s*$/.test(line) || line.trim() === "";

export const FAULTS = {
  "delete a free": {
    rules: ["memory-leak"],
    only: ".c",
    edit(lines, at) {
      const name = FREE.exec(lines[at])?.[1];
      return name && /^\w+$/.test(name) && isMadeAbove(lines, at, name) ? { [at]: ";" } : undefined;
    },
  },
  "delete a close": {
    rules: ["resource-leak"],
    edit(lines, at) {
      const match = CLOSE.exec(lines[at]);
      return match && isMadeAbove(lines, at, match[1] ?? match[2]) ? { [at]: ";" } : undefined;
    },
  },
  "delete an unlock": {
    rules: ["lock-leak", "double-lock"],
    edit: (lines, at) => (UNLOCK.test(lines[at]) ? { [at]: ";" } : undefined),
  },
  "delete a null guard": {
    rules: ["null-dereference", "unchecked-null-result"],
    edit(lines, at) {
      const match = GUARD.exec(lines[at]);
      const name = match?.[1] ?? match?.[2];
      if (!name || !LEAVES.test(lines[at + 1] ?? "") || !isMadeAbove(lines.slice(at - 1, at), 1, name))
        return undefined;
      if (match[3] && lines[at + 2]?.trim() !== "}") return undefined;
      const rest = lines.slice(at + (match[3] ? 3 : 2), at + 12);
      if (/^\s*else\b/.test(rest[0] ?? "") || !rest.some((line) => new RegExp(`\\b${name}(->|\\.)`).test(line)))
        return undefined;
      return { [at]: "", [at + 1]: "", ...(match[3] ? { [at + 2]: "" } : {}) };
    },
  },
  "repeat a free": {
    rules: ["double-free"],
    only: ".c",
    edit: (lines, at) =>
      FREE.test(lines[at]) && isStatement(lines[at - 1]) ? { [at]: `${lines[at]} ${lines[at].trim()}` } : undefined,
  },
  "move a use after its free": {
    rules: ["use-after-free"],
    only: ".c",
    edit(lines, at) {
      const name = FREE.exec(lines[at])?.[1];
      const before = lines[at - 1] ?? "";
      const isUse =
        name && new RegExp(`^\\s*(?!if|for|while|else)\\w.*\\b${literally(name)}(->|\\[).*;\\s*$`).test(before);
      return isUse && isStatement(lines[at - 2]) ? { [at - 1]: lines[at], [at]: before } : undefined;
    },
  },
};
