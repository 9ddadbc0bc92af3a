import { join } from "node:path";
import { alpaga, button, expect, downloaded, expectAccessible, family, fragment, heard, history, lecture, ROOT, status, tab, test } from "./support";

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

/** To walk into the walls brings her home, which a search soon finds. The shield must cover every other walk too. */
const SLOPE = `pomdp
const int N = 100;
observable "home" = x = N & y = N;
module skier
  x : [1..N] init 1;
  y : [1..N] init 1;
  for dx in -1..1, dy in -1..1 if abs(dx) + abs(dy) = 1
    [go(dx, dy)] true -> sum(far in 1..2 : 0.5 : (x' = max(1, min(N, x + far * dx))) & (y' = max(1, min(N, y + far * dy))));
endmodule
objective !(x = N - 1 & y = N - 1 | x = N & y = 2 | x = N & y = N - 1) U x = N & y = N;
`;

const length = (scope) => scope.locator(".verdict .length");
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
  await expect(history(page).last()).toContainText(/You played guess\(1,2,3\) and saw black = \d, white = \d/);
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

const exported = async (page, kind) => {
  const menu = page.getByRole("group", { name: "Export" });
  await menu.getByRole("combobox").selectOption(kind);
  return downloaded(page, button(menu, "Download"));
};

for (const [query, name, moves, sentence] of [
  ["mastermind", "guess", 4, "She wins within 4 guesses, and 3 are not enough."],
  ["mastermind&const=PEGS=4,COLOURS=6", "guess", 5, "She wins within 5 guesses, and 4 are not enough."],
  ["balance&const=N=12", "weigh", 3, "She wins within 3 moves, and 2 are not enough."],
]) {
  test(`${query} is solved within the limits, and the hints win as fast as the verdict says`, async ({ page, site }) => {
    await page.goto(`${site.url}?example=${query}`);
    await bePlayer1(page);
    await expect(length(page)).toHaveText(sentence);
    await expect(status(page)).toContainText("strategy checked");
    expect(await followHints(page, composer(page, name))).toBeLessThanOrEqual(moves);
    await expect(page.locator(".play .note.good")).toBeVisible();
  });
}

test("a model's shorter strategy takes the place of the first, and is checked", async ({ page, site }) => {
  const flags = ["--engine=search", join(ROOT, "static/games/maze.gim")];
  expect(JSON.parse(alpaga(["--json", ...flags])).worstCase).toBeGreaterThan(17);
  await page.goto(`${site.url}?example=lost-robot&engine=search`);
  await expect(length(page)).toHaveText("She wins within 17 moves, and 16 are not enough.");
  await expect(status(page)).toContainText("strategy checked");
  await expect(page.getByText("depth-first search ·")).toBeVisible();
  await expect(page.getByText("she plays these 17 moves")).toBeVisible();
  expect(await exported(page, "CSV")).toBe(alpaga(["--shortest", "-o", "csv", ...flags]));
});

/** Holds back a job's third reply with a body, and all after it. That is the shorter strategy, after the run and its evidence. */
function holdShorterStrategy() {
  const { set } = Object.getOwnPropertyDescriptor(Worker.prototype, "onmessage");
  const released = new Promise((resolve) => (window.release = resolve));
  Object.defineProperty(Worker.prototype, "onmessage", {
    set(hear) {
      let bodies = 0;
      set.call(this, hear && ((event) => ((bodies += Boolean(event.data[1])) < 3 ? hear(event) : released.then(() => hear(event)))));
    },
  });
}

test("a play as Player 1 outlasts the shorter strategy, with its controls and the focus", async ({ page, site }) => {
  await page.addInitScript(holdShorterStrategy);
  await page.goto(`${site.url}?example=mastermind&const=PEGS=2,COLOURS=5&engine=search`);
  await expect(length(page)).toHaveText("Her strategy wins within 5 guesses. There may be a shorter one. Looking for it… Stop looking");
  await bePlayer1(page);
  const form = composer(page, "guess");
  await compose(form, [2, 5]);
  await button(form, "Play").click();
  await expect(history(page)).toHaveCount(2);
  const before = await history(page).allTextContents();
  await page.evaluate(() => window.release());
  await expect(length(page)).toHaveText("She wins within 4 guesses, and 3 are not enough.");
  await expect(status(page)).toContainText("strategy checked");
  await expect(button(form, "Play")).toBeFocused();
  await page.keyboard.press("Enter");
  await expect(history(page)).toHaveText([...before, /You played guess\(2,5\)/]);
});

test("a play as Player 2 starts anew with the shorter strategy, and the new one outlasts a reload", async ({ page, site }) => {
  await page.addInitScript(holdShorterStrategy);
  await page.goto(`${site.url}?example=lost-robot&engine=search`);
  await tab(page, "Play");
  await button(page, "Random").click();
  await expect(history(page)).toHaveCount(2);
  await page.evaluate(() => window.release());
  await expect(history(page)).toHaveCount(1);
  for (const rounds of [2, 3]) {
    await button(page, "Random").click();
    await expect(history(page)).toHaveCount(rounds);
  }
  const before = await history(page).allTextContents();
  await page.reload();
  await expect(history(page)).toHaveCount(2);
  await page.evaluate(() => window.release());
  await expect(history(page)).toHaveText(before);
});

test("a .gii game keeps the command's table until the shorter one is asked for", async ({ page, site }) => {
  const game = family("cerny 5");
  await page.goto(`${site.url}?engine=search${fragment(game)}`);
  await expect(length(page)).toContainText(/^She wins within 16 moves, and 15 are not enough. The strategy below takes \d+./);
  expect(await exported(page, "CSV")).toBe(alpaga(["--engine=search", "-o", "csv", "-"], game));
  await expectAccessible(page);
  await button(page, "Use the shorter one").click();
  await expect(length(page)).toHaveText("She wins within 16 moves, and 15 are not enough.");
  expect(await exported(page, "CSV")).toBe(alpaga(["--engine=search", "--shortest", "-o", "csv", "-"], game));
  await expect(page.getByRole("combobox", { name: "Question" })).toHaveValue("How fast can she win for sure?");
});

test("at its limit the search says what it knows, and can go on and be stopped", async ({ page, site }) => {
  await page.goto(`${site.url}?example=cerny-ring&const=N=26&engine=search&timeout=4`);
  await expect(length(page)).toHaveText(/There may be a shorter one, but \d+ are not enough. The search reached its time limit of 4 s. Look further$/);
  await button(page, "Look further").press("Enter");
  await expect(button(page, "Stop looking")).toBeFocused();
  await page.keyboard.press("Enter");
  await expect(button(page, "Look further")).toBeFocused();
  await expect(status(page)).toHaveText("Player 1 wins strategy checked");
});

test("the element and JavaScript take the option, and a hidden verdict has no length", async ({ page, site, host }) => {
  const game = (more) => `<alpaga-game example="lost-robot" engine="search" shortest ${more}></alpaga-game>`;
  const games = await lecture({ page, site, host }, game('view="exercise" verdict="false"') + game('view="board"'));
  await expect(button(games.first(), "north")).toBeVisible();
  await games.last().scrollIntoViewIfNeeded();
  await expect(length(games.last())).toContainText("17 moves");
  await expect(length(games.first())).toHaveCount(0);
  expect((await heard(page, "solved")).at(-1)).toMatchObject({ worstCase: 17, shortest: true });
  const solve = async ([url, text]) => (await import(url)).solve(text, { engine: "search", shortest: true });
  expect(await page.evaluate(solve, [`${site.url}embed.js`, family("cerny 5")])).toMatchObject({ worstCase: 16, shortest: true });
});

test("Compare gives each entry's number of moves", async ({ page, site }) => {
  await page.goto(`${site.url}?example=mastermind&const=PEGS=2,COLOURS=4..5&engine=search`);
  const row = page.getByRole("list", { name: "Verdicts" }).getByRole("button");
  // The open one has what its verdict has found.
  await expect(row).toHaveText([/^4 ✓4 moves$/, /^5 ✓≤\s5 moves$/]);
  await button(page, "Find the shortest for each").click();
  await expect(row).toHaveText(["4 ✓4 moves", "5 ✓4 moves"]);
  await expect(row.last()).toHaveAccessibleName("COLOURS = 5: wins in 4 moves");
  await expectAccessible(page);
});

test("a win that is found ahead of the shield is shown, and outlasts a cancel and the limit", async ({ page, site }) => {
  await page.goto(site.url + fragment(SLOPE));
  await expect(page.getByText("Still solving for the shield")).toBeVisible();
  await button(page, "Cancel").click();
  await expect(page.getByText("The solve for the shield was cancelled")).toBeVisible();
  await expect(status(page)).toHaveText("Player 1 wins with probability 1 not checked");
  await expect(page.getByRole("heading", { name: "How she wins" })).toBeVisible();
  await expect(page.getByRole("tabpanel")).not.toContainText(/draws|at random/);
  await page.goto(`${site.url}?timeout=8${fragment(SLOPE)}`);
  await expect(page.getByText("For the shield, the solve reached its time limit")).toBeVisible();
  await expect(status(page)).toContainText("wins with probability 1");
});
