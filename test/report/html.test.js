import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { pathToFileURL } from "node:url";
import axe from "axe-core";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { chromiumPath, launchChromium } from "./browser.js";
import { deadStore, findingOf, leak, problem, render, ruleOf, scanOf, stepAt, useAfterFree } from "./sample-scan.js";

if (!chromiumPath) console.warn("The HTML report's browser tests are skipped: there is no Chromium on PATH.");

describe.skipIf(!chromiumPath)("the HTML report in Chromium", () => {
  const sample = scanOf([useAfterFree, leak, deadStore], { problems: [problem] });
  let browser;
  let directory;

  beforeAll(async () => {
    directory = mkdtempSync(path.join(tmpdir(), "varan-report-"));
    browser = await launchChromium();
  }, 120_000);

  afterAll(async () => {
    await browser?.close();
    rmSync(directory, { recursive: true });
  }, 120_000);

  /** Offline. The test fails if the page logs an error or asks for anything but itself. */
  async function open(scan, options, browserOptions) {
    const file = path.join(directory, "report.html");
    writeFileSync(file, render("html", scan, options));
    const url = pathToFileURL(file).href;
    const page = await browser.newPage({ offline: true, viewport: { width: 1400, height: 800 }, ...browserOptions });
    const faults = [];
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    page.on("request", (request) => request.url().startsWith(url) || faults.push(request.url()));
    onTestFinished(async () => {
      await page.close();
      expect(faults).toEqual([]);
    }, 120_000);
    await page.goto(url);
    return page;
  }

  const listed = (page) => page.locator("#findings .summary").allTextContents();
  const heading = (page) => page.textContent("#message");
  const shown = async (page) => [await page.textContent("#source-file"), await page.textContent(".line.current mark")];
  const isInView = (page, selector) =>
    page.$eval(selector, (element) => {
      const { x, y, width, height } = element.getBoundingClientRect();
      return element.contains(document.elementFromPoint(x + width / 2, y + height / 2));
    });

  test("steps through a trace across files by mouse", async () => {
    const page = await open(sample);
    expect(await shown(page)).toEqual(["src/queue.c", "message_destroy(msg)"]);
    await page.getByLabel("Next step").click();
    expect(await shown(page)).toEqual(["lib/message.c", "free(message)"]);
    await page.getByRole("button", { name: "'msg' is read" }).click();
    expect(await shown(page)).toEqual(["src/queue.c", "msg->id"]);
    await page.locator(".step-note").first().click();
    expect(await page.textContent("#step-count")).toBe("Step 1 of 3");
    await page.getByRole("option", { name: leak.message }).click();
    expect(await shown(page)).toEqual(["app/Main.java", "new FileInputStream(path)"]);
  });

  test("and by keyboard", async () => {
    const page = await open(sample);
    for (const [key, marked] of [
      ["p", "message_destroy(msg)"],
      ["ArrowRight", "free(message)"],
      ["n", "msg->id"],
      ["n", "msg->id"],
      ["ArrowLeft", "free(message)"],
      ["j", "new FileInputStream(path)"],
      ["ArrowDown", "unused = 1"],
      ["k", "new FileInputStream(path)"],
      ["Home", "message_destroy(msg)"],
    ]) {
      await page.keyboard.press(key);
      expect((await shown(page))[1], key).toBe(marked);
    }
    await page.focus("[aria-current=step]");
    await page.keyboard.press("ArrowDown");
    expect(await page.textContent(":focus")).toContain("'message' is freed");
    await page.keyboard.type("/java");
    expect(await listed(page)).toEqual([leak.message, deadStore.message]);
  });

  test("filters by severity, rule and file together", async () => {
    const page = await open(sample);
    await page.getByLabel("1 error").uncheck();
    expect(await listed(page)).toEqual([leak.message, deadStore.message]);
    await page.getByLabel("Rule", { exact: true }).selectOption("dead-store");
    expect(await listed(page)).toEqual([deadStore.message]);
    expect(await page.textContent("#match-count")).toBe("1 of 3 findings");
    await page.getByRole("searchbox", { name: "File" }).fill("queue");
    expect([await page.isVisible("text=No finding matches"), await page.isVisible("#detail")]).toEqual([true, false]);
    await page.getByText("Clear filters").click();
    expect(await listed(page)).toHaveLength(3);
  });

  test("its address leads back to the same step", async () => {
    const page = await open(sample);
    await page.keyboard.type("jn");
    await page.waitForURL(/#f2\/2$/);
    await page.reload();
    expect(await shown(page)).toEqual(["app/Main.java", "return in.available();"]);
  });

  test("a clean scan says so, and still lists what was skipped", async () => {
    const page = await open(scanOf([], { problems: [problem] }));
    expect(await page.isVisible("text=No findings")).toBe(true);
    await page.getByText("1 place not fully checked").click();
    expect(await page.getByRole("dialog").innerText()).toContain(`src/odd.c:7 ${problem.message}`);
  });

  test("follows the system's theme until one is chosen", async () => {
    const page = await open(sample, {}, { colorScheme: "dark" });
    const background = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
    expect(await background()).toBe("rgb(20, 23, 28)");
    await page.getByLabel("Theme").selectOption("light");
    expect(await background()).toBe("rgb(255, 255, 255)");
  });

  test.each(["light", "dark"])("passes an accessibility audit in %s", async (colorScheme) => {
    const page = await open(sample, {}, { colorScheme });
    await page.click("#rule-summary");
    await page.evaluate(axe.source);
    const { violations } = await page.evaluate(() => window.axe.run());
    expect(violations.map(({ id, nodes }) => [id, nodes.map(({ html }) => html)])).toEqual([]);
  });

  test("markup in code, names and messages stays text", async () => {
    const odd = '</script><!--<script></title><img src=x onerror="document.title=1">&amp;$&';
    const file = `${odd}.c`;
    const files = { [file]: `/* ${odd}\u202e */ *p;` };
    const finding = findingOf([stepAt(file, "*p", { message: odd, function: odd }, files)], { rule: odd });
    const rules = [ruleOf(odd, { explanation: odd })];
    const scan = scanOf([finding], { rules, problems: [{ file, line: 1, message: odd }] });
    const page = await open(scan, { files, root: "/<img src=x>&amp;" });
    await page.click("#show-problems");
    expect(await page.locator("img").count()).toBe(0);
    expect(await page.title()).toBe("<img src=x>&amp;: 1 finding - varan");
    expect([await heading(page), ...(await shown(page))]).toEqual([odd, file, "*p"]);
    expect(await page.textContent(".line code")).toBe(`/* ${odd}<U+202E> */ *p;`);
  });

  test("brings each step into view, in long files and long lines, and copes with a missing file", async () => {
    const files = { "a.c": `${"a;\n".repeat(500)}first;\n${"b;\n".repeat(500)}${"c, ".repeat(50_000)}second, d;\n` };
    const steps = ["first", "second"].map((text) => stepAt("a.c", text, {}, files));
    const page = await open(scanOf([findingOf([...steps, leak.trace[0]])]), { files });
    for (const text of ["first", "second"]) {
      expect(await shown(page)).toEqual(["a.c", text]);
      expect(await isInView(page, ".line.current mark")).toBe(true);
      expect((await page.textContent("#code")).length).toBeLessThan(2000);
      await page.keyboard.press("n");
    }
    expect(await page.textContent("#code")).toBe("The source is not available.");
  });

  test("a step's note follows the last line of its statement", async () => {
    const files = { "a.c": "f(a,\n  b);\ng();\n" };
    const page = await open(scanOf([findingOf([stepAt("a.c", "f(a,\n  b)", {}, files)])]), { files });
    expect(await page.locator("#code > *").allTextContents()).toEqual(["1f(a,", "2  b);", "1here", "3g();"]);
    expect(await page.locator("mark").allTextContents()).toEqual(["f(a,", "b)"]);
  });

  test("with 5,000 findings it builds only the rows in view, and reaches them all", async () => {
    const findings = Array.from({ length: 5000 }, (_, n) => ({ ...leak, message: `leak ${n}`, fingerprint: `f${n}` }));
    const page = await open(scanOf(findings));
    await page.keyboard.press("End");
    expect(await heading(page)).toBe("leak 4999");
    expect(await isInView(page, "[aria-selected=true]")).toBe(true);
    await page.$eval("#findings", (list) => list.scrollTo(0, list.scrollHeight / 2));
    await page.getByText("leak 2503", { exact: true }).click();
    expect(await heading(page)).toBe("leak 2503");
    expect((await listed(page)).length).toBeLessThan(50);
  });

  test("fits a phone's width", async () => {
    const page = await open(sample, {}, { viewport: { width: 360, height: 700 } });
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  });
});
