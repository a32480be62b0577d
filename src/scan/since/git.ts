import { spawnSync } from "node:child_process";
import { UserError } from "../../project/user-error.js";

/** A git hook sets these for its own repository and directory, and we run git in others too. */
const HOOK_VARIABLES = { GIT_DIR: undefined, GIT_WORK_TREE: undefined, GIT_INDEX_FILE: undefined };
const BYTES_PER_BATCH = 64 << 20;

export interface TreeEntry {
  file: string;
  kind: "file" | "link" | "submodule";
  id: string;
  size: number;
}

function run(directory: string, words: string[], input?: string): { output?: Buffer; complaint: string } {
  const env = { ...process.env, ...HOOK_VARIABLES };
  const { error, status, stdout, stderr } = spawnSync("git", words, {
    cwd: directory,
    env,
    input,
    maxBuffer: Infinity,
  });
  if ((error as NodeJS.ErrnoException)?.code === "ENOENT")
    throw new UserError("--since needs git, which is not installed");
  return {
    output: status === 0 ? stdout : undefined,
    complaint: String(stderr ?? error)
      .trim()
      .split("\n")[0],
  };
}

function git(directory: string, words: string[], input?: string): Buffer {
  const { output, complaint } = run(directory, words, input);
  if (!output) throw new UserError(`--since: 'git ${words[0]}' failed in ${directory}: ${complaint}`);
  return output;
}

function answer(directory: string, ...words: string[]): string | undefined {
  return run(directory, words).output?.toString().trim();
}

function records(output: Buffer): string[] {
  return output.toString().split("\0").slice(0, -1);
}

export function commitNamed(directory: string, name: string): string | undefined {
  return name.startsWith("-") ? undefined : answer(directory, "rev-parse", "--verify", "--quiet", `${name}^{commit}`);
}

/**
 * The commit at which the work at hand parted from `ref`, so that what has happened on `ref` since is no part of the
 * change. Undefined before a repository's first commit.
 */
export function baseCommit(root: string, ref: string): string | undefined {
  const { output, complaint } = run(root, ["rev-parse", "--git-dir"]);
  if (!output) throw new UserError(`--since needs a git repository at ${root}: ${complaint}`);
  const commit = commitNamed(root, ref);
  if (commit) return answer(root, "merge-base", commit, "HEAD") ?? commit;
  if (ref === "HEAD") return undefined;
  const shallow = answer(root, "rev-parse", "--is-shallow-repository") === "true";
  const hint = shallow ? "; this clone is shallow, so fetch it or more history first" : "";
  throw new UserError(`--since: git knows no revision '${ref}'${hint}`);
}

/** What a commit holds at and below `directory`, relative to it. */
export function treeEntries(directory: string, commit: string): TreeEntry[] {
  return records(git(directory, ["ls-tree", "-r", "-z", "--long", commit])).map((record) => {
    const tab = record.indexOf("\t");
    const [mode, type, id, size] = record.slice(0, tab).split(/ +/);
    const kind = type === "commit" ? "submodule" : mode === "120000" ? "link" : "file";
    return { file: record.slice(tab + 1), kind, id, size: Number(size) || 0 };
  });
}

export function ignoredFiles(directory: string): string[] {
  return records(git(directory, ["ls-files", "-z", "--others", "--ignored", "--exclude-standard"]));
}

export function* contentsOf(directory: string, entries: TreeEntry[]): Generator<[TreeEntry, Buffer]> {
  for (let start = 0, end = 0; start < entries.length; start = end) {
    for (let bytes = 0; end < entries.length && bytes < BYTES_PER_BATCH; end++) bytes += entries[end].size;
    const batch = entries.slice(start, end);
    const output = git(directory, ["cat-file", "--batch"], batch.map(({ id }) => `${id}\n`).join(""));
    let offset = 0;
    for (const entry of batch) {
      const content = output.indexOf("\n", offset) + 1;
      if (output.toString("latin1", offset, content).includes("missing")) {
        throw new UserError(`--since: the repository lacks the earlier content of ${entry.file}`);
      }
      yield [entry, output.subarray(content, content + entry.size)];
      offset = content + entry.size + 1;
    }
  }
}
