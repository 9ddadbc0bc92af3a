// What the releases stored and offered keeps working. They made the files in released/: never write them again.

import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { button, choices, DOORS, editor, expect, family, gameText, heard, lecture, LOST, rows, status, test, WINS } from "./support";

const stored = (name) => readFileSync(join(import.meta.dirname, "released", name), "utf8");

async function expectWhole(page) {
  await expect(status(page)).toContainText(WINS);
  expect(await gameText(page)).toBe(stored("game.gii"));
  await expect(page.getByLabel("CPre variant")).toHaveValue("bdd");
  await expect(page.getByLabel("Time limit").locator("option:checked")).toHaveText("None");
  for (const [label, checked] of [["Simplify", false], ["Totalize", false], ["From INIT only", true]]) await expect(page.getByLabel(label)).toBeChecked({ checked });
}

test("a link opens with its game and options", async ({ page, site }) => {
  await page.goto(site.url + stored("link.txt").trim());
  await expectWhole(page);
});

test("a draft of version 1 opens with its options, and keeps them when it is renamed and edited", async ({ page, site }) => {
  await page.goto(site.url);
  await page.evaluate((json) => localStorage.setItem("alpaga.draft.a", json), stored("draft.json"));
  await page.reload();
  await expectWhole(page);
  await button(page, "Drafts").click();
  await button(page, "Rename week3").click();
  await page.getByLabel("New name").press("Enter");
  await page.reload();
  await editor(page).press("x");
  await editor(page).press("Backspace");
  await page.reload();
  await expectWhole(page);
  await expect(page.getByLabel("Name of the game")).toHaveValue("week3");
});

async function expectWholeModel(page) {
  await expect(status(page)).toContainText("Player 1 wins with probability 1");
  expect(await gameText(page)).toBe(JSON.parse(stored("draft-2.json")).text);
  await expect(page.getByLabel("Engine")).toHaveValue("explicit");
  await expect(page.getByLabel("Time limit")).toHaveValue("600");
  await expect(page.getByLabel("Random opponent")).toBeChecked();
}

test("a model's link opens with its text and options", async ({ page, site }) => {
  await page.goto(site.url + stored("model-link.txt").trim());
  await expectWholeModel(page);
});

test("a draft of version 2 opens with its name and options", async ({ page, site }) => {
  await page.goto(site.url);
  await page.evaluate((json) => localStorage.setItem("alpaga.draft.a", json), stored("draft-2.json"));
  await page.reload();
  await expectWholeModel(page);
  await expect(page.getByLabel("Name of the game")).toHaveValue("stream");
});

test("each example name gives the verdict and the cells that it gave", async ({ page, site, host }) => {
  await lecture({ page, site, host }, "<main></main>");
  for (const [name, expected] of Object.entries(JSON.parse(stored("examples.json")))) {
    const [initialWinning, cells] = await page.evaluate((name) => new Promise((resolve, reject) => {
      document.querySelector("main").innerHTML = `<alpaga-game view="check" example="${name}"></alpaga-game>`;
      const game = document.querySelector("alpaga-game");
      game.addEventListener("solved", ({ detail }) => resolve([detail.initialWinning, JSON.stringify(detail.winningCells)]));
      game.addEventListener("failed", ({ detail }) => reject(detail));
    }), name);
    expect({ initialWinning, winningCells: createHash("sha256").update(cells).digest("hex").slice(0, 12) }, name).toEqual(expected);
  }
});

const solved = (check) => async (game, page) => {
  await expect.poll(() => heard(page, "solved")).toHaveLength(1);
  check((await heard(page, "solved"))[0]);
};
const failed = (message) => (game, page) => expect.poll(() => heard(page, "failed")).toEqual([expect.stringContaining(message)]);

test("each attribute and event does what it did", async ({ page, site, host }) => {
  host.pages.set("lost.gii", LOST);
  host.pages.set("slow.gii", family("primes 9"));
  host.pages.set("wide.gii", `ALPHABET: a\nSTATES: ${[...Array(1e5).keys()]}\nINIT: 0\nTRANS:\n0,0,a\nOBS:\n${[...Array(1e5).keys()]}:0`);
  await lecture({ page, site, host }, "<main></main>");
  for (const [attributes, check] of [
    ['src="lost.gii"', solved((result) => expect(result.winningCells).toEqual([["2"], ["3"]]))],
    ['src="absent.gii"', failed("404")],
    ['src="slow.gii" timeout="0.2"', failed("time limit of 0.2 s")],
    ['src="wide.gii" cpre="bdd"', failed("BDD variant")],
    ['simplify="false"', solved((result) => expect(result.strategy).toHaveLength(6))],
    ['totalize="false"', solved((result) => expect(result.winningCells).toContainEqual(["dog"]))],
    ["from-init", solved((result) => expect(result.fromInit).toBe(true))],
    ['view="all" readonly', (game) => expect(editor(game)).toHaveAttribute("aria-readonly", "true")],
    ['theme="dark"', (game) => expect(game.locator(".alpaga")).toHaveCSS("color-scheme", "dark")],
    ['playground="/elsewhere/" cpre="bdd"', (game) => expect(game.getByRole("link")).toHaveAttribute("href", /^\/elsewhere\/\?cpre=bdd#game=/)],
    ['view="solution"', (game) => expect(rows(game)).toHaveCount(4)],
    ['view="play"', (game) => expect(choices(game)).toHaveCount(2)],
    ...["tabs", "graph", "why", "controller", "check", "algorithm"].map((view) => [`view="${view}"`, (game) => expect(game.locator(".panel").first()).not.toBeEmpty()]),
    ['view="exercise"', async (game) => {
      await button(game, "left").click();
      await expect.poll(() => heard(page, "outcome")).toEqual([{ role: "player1", won: false, outcome: "unsafe", rounds: 2, mistake: 0, hints: 0 }]);
    }],
  ]) {
    await test.step(attributes, async () => {
      await page.evaluate((html) => ((document.querySelector("main").innerHTML = html), (window.heard.length = 0)), `<alpaga-game ${attributes}>${DOORS}</alpaga-game>`);
      await check(page.locator("alpaga-game"), page);
    });
  }
});

test("each export, option and member of the JavaScript API is there", async ({ page, site, host }) => {
  await lecture({ page, site, host }, "");
  const found = await page.evaluate(async ([url, doors]) => {
    const { solve, parse, check, simulate } = await import(url);
    const result = await solve(doors, { cpre: "enumerative", simplify: false, totalize: true, fromInit: true, timeout: 0, memory: 99_999, signal: null });
    const play = await simulate(doors, { role: "player2", start: ["found"], seed: 1 });
    const lengths = [];
    for (const move of [() => play.observe(), () => play.observe(0), () => play.undo(), () => play.observe(0), () => play.rewind(1), () => play.restart()]) {
      move();
      lengths.push(play.state.rounds.length);
    }
    const found = { result, parsed: await parse(doors), checked: await check(doors, result.strategy), state: play.state, cells: play.result.winningCells.length, lengths };
    play.free();
    return found;
  }, [`${site.url}embed.js`, DOORS]);
  const keys = (names) => Object.fromEntries(names.split(" ").map((name) => [name, expect.anything()]));
  expect(found).toMatchObject({
    result: { format: 1, initialWinning: true, fromInit: true, parity: "min", ...keys("winningCells strategy warnings"), timesMs: keys("parse setup solve simplify") },
    parsed: keys("actions states initial safe target transitions observations warnings"),
    checked: { wins: true, play: null },
    state: { rounds: [{ knowledge: ["found"], priority: 0, winning: true }], outcome: null, closedLoop: null, mistake: null, ...keys("choices hint") },
    cells: 4,
    lengths: [2, 3, 2, 3, 2, 1],
  });
});
