// Arrays, quantifiers and formulas with parameters in the page and in JavaScript.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { button, choices, editor, expect, expectAccessible, fragment, gameText, lecture, LOSES, paste, ROOT, status, tab, test, WINS } from "./support";

const model = (name) => readFileSync(join(ROOT, "solver/benches/models", name), "utf8");
const CODE = model("codebreaker.gim").replace("PEGS = 4", "PEGS = 2").replace("COLOURS = 6", "COLOURS = 2");
const MINES = model("mines.gim").replace("N = 5", "N = 3").replace("MINES = 2", "MINES = 1");
const field = (page, name) => page.getByRole("spinbutton", { name, exact: true });

test("a pasted Mastermind is resized through its fields, and played from either side", async ({ page, site }) => {
  await page.goto(`${site.url}?example=doors`);
  await paste(page, CODE);
  await expect(status(page)).toHaveText(`${WINS} strategy checked`);
  await expect(page.getByText("14 states")).toBeVisible();
  await field(page, "COLOURS").fill("3");
  await expect(page.getByText("39 states")).toBeVisible();
  await tab(page, "Play");
  await expect(page.locator(".round")).toContainText("unseen secret = [?, ?]");
  await choices(page).filter({ hasText: "hits = 1" }).first().click();
  await expect(page.getByRole("group", { name: "The entries of secret" })).toContainText("as it really is");
  await expectAccessible(page);

  await button(page, "Be Player 1").click();
  const guesses = page.getByRole("group", { name: "Your action" }).getByRole("button");
  await expect(guesses).toHaveCount(9);
  await button(page, "guess(1,1)").click();
  await expect(page.locator(".round")).toContainText(/secret = \[(\{2, 3\}, \{2, 3\}|\?, \?)\]/);
  await expect(page.getByRole("group", { name: "The entries of secret" })).not.toContainText("as it really is");
});

test("knowledge shows a grid, and Sensors has one eye for it", async ({ page, site }) => {
  await page.setViewportSize({ width: 375, height: 800 });
  await page.goto(site.url + fragment(MINES.replace("!mined[1, 1]", "!mined[1, 1] & !mined[N, N]")));
  await expect(status(page)).toContainText(LOSES);
  const grid = page.getByRole("group", { name: "The entries of mined" }).getByRole("table").first();
  await expect(grid.getByRole("row")).toHaveCount(4);
  await expect(grid.getByRole("cell", { name: "0 (sure)" }).first()).toBeVisible();
  await expect(grid.getByRole("cell", { name: "? (not sure)" }).first()).toBeVisible();
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(375);

  await button(page, "Sensors").click();
  await expect(page.getByRole("group", { name: "What she sees" }).getByRole("button")).toHaveText(["beside", "row", "column", "mined"]);
  await button(page, "Also see mined").click();
  await expect(status(page)).toContainText(WINS);
  expect(await gameText(page)).toContain("observables row, column, mined endobservables");
});

test("an index out of range is marked in the formula and at its call, and an absurd array is refused", async ({ page, site }) => {
  await page.goto(site.url + fragment(CODE.replace("secret[i] = row[i]", "secret[i] = row[i + 1]")));
  await expect(page.getByText("the index 3 is outside the range 1..2 of row where the command").first()).toBeVisible();
  await expect(editor(page).locator(".cm-lintRange-error")).toHaveCount(2);
  await paste(page, CODE.replace("secret : array[1..PEGS]", "secret : array[1..100000, 1..100000]"));
  await expect(page.getByText("has more entries than the limit of 100,000").first()).toBeVisible();
});

test("JavaScript gives a table and an observed array as lists", async ({ page, site, host }) => {
  await lecture({ page, site, host }, "");
  const text = `pomdp const array[1..2] of bool SAFE; observables door endobservables
    module hall door : array[1..2] of bool init any; hurt : bool;
      for i in 1..2 [try(i)] true -> (hurt' = door[i] & !SAFE[i]);
    endmodule objective G !hurt;`;
  const allowed = await page.evaluate(async ([url, text]) => {
    const guard = await (await import(url)).shield(text, { const: { SAFE: [true, false] } });
    return [guard.start({ door: [true, true] }), guard.start({ "door[1]": true, "door[2]": false })];
  }, [`${site.url}embed.js`, text]);
  expect(allowed).toEqual([["try(1)"], ["try(1)", "try(2)"]]);
});
