import { expect, test } from "vitest";
import { ComponentBuilder } from "../../src/checker/component-builder.js";
import { parseRsm } from "../../src/checker/rsm-file.js";
import { check } from "../../src/checker/verdict.js";
import { parseFormula } from "../../src/logic/parse.js";
import { renderMachine } from "../../src/report/machine/index.js";
import { load } from "./load.js";
import { randomFormula, randomModel } from "./machines.js";
import { randomSource } from "./random.js";

/** Two components with one name, whose nodes all have one name too. */
function namesakes(name) {
  const [caller, callee] = [new ComponentBuilder("f"), new ComponentBuilder("f")];
  for (const component of [caller, callee]) {
    component.addEntry(component.addNode([], name));
    component.addExit(component.addNode([component === caller ? "done" : "inner"], name));
  }
  const box = caller.addBox(callee);
  caller.addEdge(0, caller.callPort(box, 0));
  caller.addEdge(caller.returnPort(box, 1), 1);
  callee.addEdge(0, 1);
  return { component: caller, node: 0 };
}

const readBack = async (rsm) => parseRsm(await renderMachine(rsm, "rsm"), "out.rsm");

test("a machine written as .rsm reads back with the same results", async () => {
  for (let seed = 0; seed < 200; seed++) {
    const random = randomSource(seed);
    const rsm = load(randomModel(random, { recursive: true }));
    const formula = parseFormula(randomFormula(random, 3));
    expect(check(await readBack(rsm), formula).holds, `seed ${seed}`).toBe(check(rsm, formula).holds);
  }
});

test("equal names are told apart", async () => {
  const { witness } = check(await readBack(namesakes("n")), parseFormula("EF done"), { witness: true });
  expect(witness.steps.map(({ component, node }) => `${component}.${node}`)).toEqual([
    "f.n",
    "f~2.n",
    "f~2.n~2",
    "f.n~2",
  ]);
});

test("the drawing shows names as they are, and labels", async () => {
  const svg = await renderMachine(namesakes('p->a[i]<b>&"\\N'), "svg");
  const texts = [...svg.matchAll(/<text[^>]*>(.*?)<\/text>/g)].map(([, text]) => text);
  const signs = { lt: "<", gt: ">", amp: "&", quot: '"' };
  const plain = texts.map((text) =>
    text.replace(/&(#?)(\w+);/g, (_, code, name) => (code ? String.fromCharCode(name) : signs[name])),
  );
  expect(plain).toEqual(expect.arrayContaining(['p->a[i]<b>&"\\N', "f~2", "done", "inner"]));
});

test("random machines can be drawn", async () => {
  for (let seed = 0; seed < 10; seed++) {
    expect(await renderMachine(load(randomModel(randomSource(seed), { recursive: true })), "svg")).toContain(
      ">c0</text>",
    );
  }
});
