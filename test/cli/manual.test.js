import { cpSync, existsSync, readdirSync } from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import { examples, page } from "./docs.js";
import { checkout, has, run } from "./machine.js";
import { doubleFree, executable, Project } from "./project.js";

const topics = readdirSync(path.join(checkout, "docs")).flatMap((name) => (name.endsWith(".md") ? `docs/${name}` : []));

function demo() {
  const project = new Project();
  cpSync(path.join(checkout, "fixtures/demo"), project.root, { recursive: true });
  return project;
}

/** Runs commands as printed, one at a time, and gives their exit statuses. */
function statuses(project, script, env) {
  const PATH = path.dirname(executable) + path.delimiter + process.env.PATH;
  const commands = script.trim().split("\n");
  return commands.map((command) => run("sh", ["-c", command], { cwd: project.root, env: { PATH, ...env } }).status);
}

function anchorsOf(file) {
  const headings = [...page(file).matchAll(/^#+ (.*)$/gm)];
  return headings.map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );
}

describe("the README", () => {
  test("shows a real finding ('npx vitest run --update' writes it anew)", async () => {
    const { stdout } = demo().scan("--select", "use-after-free");
    expect(stdout).toContain("[use-after-free]");
    const current = page("README.md").replace(examples("README.md", "text")[0], () => stdout);
    await expect(current).toMatchFileSnapshot("../../README.md");
  });

  test("takes a project from findings to a baseline", () => {
    expect(statuses(demo(), examples("README.md", "sh")[1])).toEqual([1, 1, 0, 0, 0]);
  });

  test("has a rule that works", () => {
    const code = (last) => `void work(void)\n{\n    struct txn *t = txn_begin();\n    ${last}\n}\n`;
    const project = new Project({ "transactions.yaml": examples("README.md", "yaml")[0] });
    const [, , command] = examples("README.md", "sh");
    expect(statuses(project.write({ "a.c": code("") }), command)).toEqual([1]);
    expect(statuses(project.write({ "a.c": code("txn_commit(t);") }), command)).toEqual([0]);
  });

  test("leads to every page", () => {
    expect(topics.filter((topic) => !page("README.md").includes(`](${topic})`))).toEqual([]);
  });
});

test.each(["README.md", ...topics])("the links of %s lead somewhere", (file) => {
  const prose = page(file).replace(/^```.*?^```$|`[^`\n]*`/gms, "code");
  const broken = [...prose.matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)].filter(([, relative, anchor]) => {
    const target = relative ? path.join(path.dirname(file), relative) : file;
    return !existsSync(path.join(checkout, target)) || (anchor && !anchorsOf(target).includes(anchor));
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});

test("the demo has the bugs that it was given", () => {
  expect(demo().report().found).toEqual(
    expect.arrayContaining([
      "client/src/main/java/demo/spool/Client.java:17 null-dereference",
      "client/src/main/java/demo/spool/Client.java:30 resource-leak",
      "spool/job.c:40 resource-leak",
      "spool/main.c:17 memory-leak",
      "spool/main.c:26 use-after-free",
      "spool/queue.c:10 lock-leak",
    ]),
  );
});

test("every option of scan, and every key of varan.yaml, is described", () => {
  const options = new Project().scan("--help").stdout.match(/(?<=^ {2}(-\w, )?)--?[\w-]+/gm);
  expect(options).toContain("--write-baseline");
  expect(options.filter((option) => !page("docs/scanning.md").includes(`\`${option}`))).toEqual(["-h", "--help"]);
  const keys = Object.keys(JSON.parse(page("docs/schemas/config.json")).properties);
  expect(keys.filter((key) => !page("docs/configuration.md").includes(`| \`${key}\` |`))).toEqual([]);
});

test("the example config loads", () => {
  const project = new Project({ "varan.yaml": examples("docs/configuration.md", "yaml")[0], "a.c": doubleFree() });
  expect(project.write({ "third_party/b.c": doubleFree("theirs") }).report().found).toEqual(["a.c:6 double-free"]);
});

test("every suppression in the examples silences a finding", () => {
  const [c] = examples("docs/suppression.md", "c");
  const [java] = examples("docs/suppression.md", "java");
  const { stderr } = new Project({ "a.c": c, "Probe.java": java }).scan("--select", "all");
  expect(stderr).toMatch(/^No findings in 2 files .*; 3 suppressed\.\n$/);
});

describe.skipIf(!has("git"))("on a branch with a new bug", () => {
  function branch() {
    const project = new Project({ "old.c": doubleFree("old") }).commit();
    project.git("update-ref", "refs/remotes/origin/main", "HEAD");
    project.git("checkout", "--quiet", "-b", "topic");
    return project.write({ "new.c": doubleFree("new") }).commit();
  }

  test("the commands for what is new", () => {
    const [baseline, since] = examples("docs/baselines.md", "sh");
    expect(statuses(branch(), baseline)).toEqual([0, 0, 0]);
    expect(statuses(branch(), since)).toEqual([0, 1]);
  });

  test("the commands for CI", () => {
    const { steps } = parse(examples("docs/ci.md", "yaml")[0]).jobs.scan;
    const scans = steps.flatMap((step) => (step.run?.startsWith("varan") ? step.run : []));
    const project = branch();
    expect(statuses(project, scans.join("\n"), { GITHUB_BASE_REF: "main" })).toEqual([1, 0]);
    expect(JSON.parse(project.read(steps.at(-1).with.sarif_file)).runs[0].results).toHaveLength(2);
    expect(statuses(project, examples("docs/ci.md", "sh")[0])).toEqual([1]);
  });
});
