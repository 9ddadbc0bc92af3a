// How the JavaScript API takes its arguments.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { DOORS, expect, lecture, ROOT, test } from "./support";

const CORRIDOR = readFileSync(join(ROOT, "static/games/corridor.gim"), "utf8");
/** Player 2 can keep her from the target, but chance would not. */
const STUBBORN = "ALPHABET: a\nSTATES: s, t\nINIT: s\nTARGET: t\nTRANS:\ns, s, a\ns, t, a\nOBS:\ns: 1\nt: 1";

test.beforeEach(async ({ page, site, host }) => {
  await lecture({ page, site, host }, "");
  await page.evaluate(async (url) => void (window.api = await import(url)), `${site.url}embed.js`);
});

test("check asks the question that a result answered, unless it is given another", async ({ page }) => {
  const found = await page.evaluate(async ([corridor, stubborn]) => {
    const { solve, check } = window.api;
    const wins = async (...args) => (await check(...args)).wins;
    const sure = corridor.replace("objective almost", "objective sure");
    const [drawn, lucky] = [await solve(sure, { win: "almost" }), await solve(stubborn, { win: "almost", randomOpponent: true })];
    return {
      drawn: [await wins(sure, drawn), await wins(sure, drawn, { win: "sure" }), await wins(sure, drawn.strategy), await wins(corridor, { ...drawn, winning: "sure" })],
      lucky: [await wins(stubborn, lucky), await wins(stubborn, lucky, { win: "almost" }), await wins(stubborn, { ...lucky, randomOpponent: false })],
    };
  }, [CORRIDOR, STUBBORN]);
  expect(found).toEqual({ drawn: [true, false, false, false], lucky: [true, false, false] });
});

/** Calls each function with these options, and gives how each call ended. */
const callAll = (page, options) => page.evaluate(async ([game, options]) => {
  const second = { check: [[]], exportAs: ["csv"] };
  const ended = {};
  for (const [name, call] of Object.entries(window.api).filter(([, value]) => typeof value === "function")) {
    ended[name] = await call(game, ...(second[name] ?? []), options).then(() => "done", (error) => `${error.code ?? error.name}: ${error.message}`);
  }
  return ended;
}, [CORRIDOR, options]);

const FUNCTIONS = ["check", "compare", "exportAs", "parse", "shield", "simulate", "solve"];
const each = (value) => Object.fromEntries(FUNCTIONS.map((name) => [name, value]));

function warnings(page) {
  const heard = [];
  page.on("console", (message) => message.type() === "warning" && heard.push(message.text()));
  return heard;
}

test("every function refuses a signal that is none, and heeds one from another frame", async ({ page }) => {
  expect(await callAll(page, await page.evaluateHandle(() => ({ signal: new AbortController() })))).toEqual(each(expect.stringMatching(/^invalid: .*give `controller.signal`/)));
  for (const signal of [true, 5000, "stop", {}]) expect(await callAll(page, { signal })).toEqual(each("invalid: bad options: signal is an AbortSignal"));
  expect(await callAll(page, { signal: null })).toEqual(each("done"));
  const foreign = await page.evaluateHandle(() => ({ signal: document.body.appendChild(document.createElement("iframe")).contentWindow.AbortSignal.abort(new RangeError("enough")) }));
  expect(await callAll(page, foreign)).toEqual(each("RangeError: enough"));
});

test("every function warns of an unknown option, and goes on", async ({ page }) => {
  const heard = warnings(page);
  expect(await callAll(page, { consts: { LANES: 3 }, constants: "LANES=2", fromInit: true, unset: undefined })).toEqual(each("done"));
  expect(heard).toEqual(FUNCTIONS.map((name) => `Alpaga: ${name} ignores the option \`consts\`. Did you mean \`const\`?`));
});

test("a warning says why an option is ignored, and a function's own options get none", async ({ page }) => {
  const heard = warnings(page);
  await page.evaluate(async ([doors, corridor]) => {
    const { solve, simulate, compare } = window.api;
    const [signal, report] = [new AbortController().signal, () => undefined];
    await simulate(doors, { role: "player1", seed: 1, start: ["found"], signal, onProgress: report });
    await compare(corridor, { const: { LANES: "2..3" }, signal, onResult: report });
    await solve(doors, { "from-init": true, seed: 1, colour: "red", onProgress: "log" });
    await simulate(doors, { sead: 1 });
  }, [DOORS, CORRIDOR]);
  expect(heard).toEqual([
    "Alpaga: solve ignores the option `from-init`. Did you mean `fromInit`?",
    "Alpaga: solve ignores the option `seed`. It is for simulate.",
    "Alpaga: solve ignores the option `colour`. There is no such option.",
    "Alpaga: solve ignores the option `onProgress`. It is not a function.",
    "Alpaga: simulate ignores the option `sead`. Did you mean `seed`?",
  ]);
});
