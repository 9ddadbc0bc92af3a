import { readFileSync } from "node:fs";
import { join } from "node:path";
import { alpaga, button, expect, expectAccessible, fragment, history, ROOT, status, tab, test } from "./support";

const MASTERMIND = readFileSync(join(ROOT, "static/games/mastermind.gim"), "utf8");
/** Only the lower half of the dial is safe, and she is done once she has come to 3 by chance. */
const DIAL = `pomdp
observables at endobservables
module dial
  at : [0..4];
  for x in 1..6, y in 1..6 if x != y [go(x, y)] at < 3 -> 0.5 : (at' = x <= 3 ? at + 1 : 4) + 0.5 : true;
  for n in 1..500 [call(2 * n)] at < 3 -> true;
  [wait] true -> true;
endmodule
objective at < 4 U at = 3;
`;

const composer = (scope, name) => scope.getByRole("group", { name: new RegExp(`^${name} [\\d,]+ actions$`) });
const composed = (form) => form.locator(".composed p");
const board = (page) => page.getByRole("tabpanel").getByRole("figure", { name: "Board" });

async function compose(form, values) {
  for (const [place, value] of values.entries()) await form.getByRole("combobox").nth(place).selectOption(String(value));
}

async function bePlayer1(page) {
  await expect(status(page)).toContainText("Player 1 wins", { timeout: 90_000 });
  await tab(page, "Play");
  await button(page, "Be Player 1").click();
  await expect(page.getByRole("heading", { name: "What do you play?" })).toBeVisible();
}

/** Gives the moves that it took. */
async function followHints(page, form) {
  const before = await history(page).count();
  for (let rounds = before; ; rounds++) {
    await expect(history(page)).toHaveCount(rounds);
    if (await button(page, "Hint").isDisabled()) return rounds - before;
    await button(page, "Hint").click();
    await expect(page.locator(".hint")).toContainText("to keep the win");
    await expect(composed(form)).toHaveText(await page.locator(".hint code").textContent());
    await button(form, "Play").click();
  }
}

test("a guess is composed by keyboard, stays for the next round, and a hint fills it in", async ({ page, site }) => {
  await page.goto(`${site.url}?example=mastermind`);
  await bePlayer1(page);
  const form = composer(page, "guess");
  await expect(composed(form)).toHaveText("guess(1,1,1)");
  await expect(page.getByRole("group", { name: "Your action" })).toHaveCount(0);
  await expect(board(page).locator(".mark.maybe")).toHaveCount(12);
  await form.getByRole("combobox", { name: "2" }).focus();
  // With no wait for the name, which comes from a worker.
  for (const key of ["ArrowDown", "Tab", "ArrowDown", "ArrowDown", "Tab", "Enter"]) await page.keyboard.press(key);
  await expect(history(page).last()).toContainText("You played guess(1,2,3) and saw");
  await expect(composed(form)).toHaveText("guess(1,2,3)");
  await expect(button(form, "Play")).toBeFocused();
  await expect(board(page)).toContainText(/\d black.*\d white/);
  await button(page, "Hint").click();
  await expect(page.locator(".hint")).toContainText("to keep the win");
  const hint = await page.locator(".hint code").textContent();
  await expect(composed(form)).toHaveText(hint);
  await compose(form, [4, 4, 4]);
  await expect(composed(form)).toHaveText("guess(4,4,4)");
  await followHints(page, form);
  await expect(page.getByText("Target reached")).toBeVisible();
  await expect(button(page, "Undo")).toBeFocused();
});

test("a composed action stands as its button would, and one that is none cannot be played", async ({ page, site }) => {
  await page.goto(site.url + fragment(DIAL));
  await bePlayer1(page);
  const [go, call] = [composer(page, "go"), composer(page, "call")];
  await expect(page.getByRole("group", { name: "Your action" }).getByRole("button")).toHaveText([/^wait/]);
  await expect(composed(go)).toHaveText("go(1,2) ✓ allowed");
  await compose(go, [5, 2]);
  await expect(composed(go)).toHaveText(/^go\(5,2\) ✗ barred It can lead to at = 4/);
  await compose(go, [2, 2]);
  await expect(composed(go)).toHaveText("go(2,2) is no action of this game");
  await expect(button(go, "Play")).toBeDisabled();
  await button(go, "Play").press("Enter");
  await call.getByRole("spinbutton").fill("7");
  await expect(composed(call)).toHaveText("call(7) is no action of this game");
  await expectAccessible(page);
  await call.getByRole("spinbutton").fill("700");
  await page.keyboard.press("Enter");
  await expect(history(page)).toHaveText([/At the start/, /You played call\(700\)/]);
});

for (const [colorScheme, width] of [["light", 1360], ["dark", 375]]) {
  test(`a weighing needs equal pans, ${colorScheme} at ${width} px`, async ({ page, site }) => {
    await page.emulateMedia({ colorScheme, reducedMotion: "reduce" });
    await page.setViewportSize({ width, height: 800 });
    await page.goto(`${site.url}?example=balance&const=N=6`);
    await bePlayer1(page);
    const form = composer(page, "weigh");
    await expect(form.getByRole("combobox").last().getByRole("option")).toHaveText(["L", "off", "R"]);
    await compose(form, ["L", "L", "R"]);
    await expect(composed(form)).toHaveText("weigh(L,L,R,off,off,off) is no action of this game");
    await expectAccessible(page);
    await compose(form, ["L", "L", "R", "R"]);
    await expect(composed(form)).toHaveText("weigh(L,L,R,R,off,off)");
    await button(form, "Play").click();
    await expect(board(page).locator(".mark.maybe")).toHaveCount(4);
    await expectAccessible(page);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(width);
  });
}

test("the command tells a large family by its arguments", () => {
  const played = alpaga(["--play", "--const", "PEGS=4", join(ROOT, "static/games/mastermind.gim")], "guess(1,1,2,2)\n");
  expect(played.match(/^Actions : .*/gm)).toEqual(Array(2).fill("Actions : guess(1..4,1..4,1..4,1..4) (256 actions, such as guess(1,1,1,1))"));
});
