import { button, cells, choices, downloaded, editor, expect, expectAccessible, family, fragment, gameText, history, lecture, pointAt, rows, status, tab, test } from "./support";

const board = (scope) => scope.getByRole("figure", { name: "Board" });
const marks = (scope, kind) => board(scope).locator(`.mark.${kind}:not(.scenery)`);
const said = (scope) => board(scope).getByRole("img");

const GRID = `pomdp
const int N = 3;
observables dx, dy endobservables
module both
  dx : [0..N] init 0; dy : [0..N] init 0;
  ax : [0..N] init 1; ay : [1..2] init 1;
  [east] true -> 0.5 : (dx' = min(dx + 1, N)) + 0.25 : (ax' = N - ax) + 0.25 : (ax' = N - ax) & (ay' = 3 - ay);
endmodule
Pmax=? [ F dx = N ]`;

test("a first visit states the goal, then the plan as a word, beside the board", async ({ page, site }) => {
  await page.goto(site.url);
  const panel = page.getByRole("tabpanel");
  await expect(panel.locator(".aim")).toHaveText(/Player 1 must reach a state where caught holds.*sees nothing until the play ends\. Her opponent, Player 2,/);
  await expect(panel.locator("div.how")).toContainText(/these 6 moves:(look\(\d\) ?){6}$/);
  expect((await panel.locator("div.how").boundingBox()).y).toBeLessThan((await cells(page).first().boundingBox()).y);
  await expect(board(page)).toBeInViewport({ ratio: 1 });
  await expect(panel).not.toContainText("priority");
});

test("marks are solid or faint, in outline and in words, and the truth has a ring", async ({ page, site }) => {
  await page.goto(`${site.url}?example=cat`);
  await tab(page, "Play");
  await expect(marks(page, "maybe")).toHaveText(["🐈", "🐈"]);
  await expect(marks(page, "true")).toHaveCount(1);
  await expect(marks(page, "maybe:not(.true)").locator("rect")).toHaveCSS("stroke-dasharray", "3px, 3px");
  await expect(said(page)).toHaveAccessibleName(/^🐈 may be at \(1, 1\) or \(2, 1\), and is really at \([12], 1\)\./);
  await choices(page).filter({ hasText: "meow = 2" }).click();
  await expect(page.locator(".round")).toContainText("She played knock and saw meow = 2, so now she knows the state.");
  await expect(said(page)).toHaveAccessibleName(/^🐈 is surely at \(2, 1\)\./);
  await expect(marks(page, "maybe")).toHaveCount(0);
  await button(page, "Be Player 1").click();
  await expect(said(page)).toHaveAccessibleName(/^🐈 may be at \(1, 1\) or \(2, 1\)\. /);
  await expect(marks(page, "true")).toHaveCount(0);
  await expect(button(page, "wait")).toHaveAccessibleDescription("impossible");
  await expect(button(page, "knock")).toHaveAccessibleDescription("");
});

test("the board shows the cell or the row that is pointed at", async ({ page, site }) => {
  await page.goto(`${site.url}?example=foxholes`);
  await expect(status(page)).toContainText("checked");
  await pointAt(rows(page).filter({ hasText: "hole ∈ {2, 4}" }).first(), (soon) => soon(said(page)).toHaveAccessibleName(/^🦊 may be at \(2, 1\) or \(4, 1\)\./));
  await cells(page).filter({ hasText: "hole = 3, caught = true" }).getByRole("button", { name: "Start here" }).focus();
  await expect(said(page)).toHaveAccessibleName(/🦊 is surely at \(3, 1\)/);
  await page.setViewportSize({ width: 375, height: 700 });
  const row = rows(page).filter({ hasText: "hole ∈ {2, 4}" }).first();
  await button(row, "Board").click();
  await expect(marks(row, "maybe")).toHaveCount(2);
});

test("the strategy plays through, pauses, steps, goes back and is saved as a strip", async ({ page, site }) => {
  await page.clock.install();
  await page.goto(`${site.url}?example=foxholes`);
  const playback = page.getByRole("group", { name: "Play-through" });
  await expect(status(page)).toContainText("checked");
  await page.clock.pauseAt(Date.now() + 60_000);
  await button(playback, "Play through").click();
  await expect(playback).toContainText("leaves 4 states possible, down from 5");
  await page.clock.runFor(1300);
  await expect(playback).toContainText("Round 3 of 7");
  await button(playback, "Pause").click();
  await page.clock.runFor(5000);
  await button(playback, "Step").click();
  await expect(playback).toContainText("Round 4 of 7");
  await expect(page.locator(".word code").nth(3)).toHaveAttribute("aria-current", "step");
  await button(playback, "Back").click();
  await expect(board(page)).toContainText("round 3");
  await playback.getByRole("slider").press("End");
  await expect(playback).toContainText("Target reached");
  const svg = await downloaded(page, button(playback, "Save as SVG strip"));
  const frames = await page.evaluate((svg) => [...new DOMParser().parseFromString(svg, "image/svg+xml").querySelectorAll("g")].map((frame) => frame.querySelector("text").textContent), svg);
  expect(frames.join(" ")).toMatch(/^(\d\. look\(\d\) ){6}7\. won$/);
});

test("marks glide, unless the reader asks for less motion", async ({ page, site }) => {
  await page.goto(`${site.url}?example=ice`);
  await expect(marks(page, "solid")).toHaveCSS("transition-duration", "0.35s");
  await page.emulateMedia({ reducedMotion: "reduce" });
  await expect(marks(page, "solid")).toHaveCSS("transition-duration", "0s");
  await expect(marks(page, "solid")).toHaveCSS("animation-name", "none");
});

test("a loss is told on the board", async ({ page, site }) => {
  await page.goto(`${site.url}?example=three-coins`);
  const rounds = page.getByRole("list", { name: "A lost play" }).getByRole("button");
  await expect(page.locator(".reason")).toContainText("Player 2 can keep her from reaching heads = 3");
  await rounds.nth(1).click();
  await expect(rounds.nth(1)).toContainText(/She played flip\(\d\) and saw heads = 1.*really/);
  await expect(board(page)).toContainText("round 2");
  await expect(marks(page, "true").first()).toBeVisible();
});

test("a model with no draw gets its variables, and one click draws it", async ({ page, site }) => {
  await page.goto(site.url + fragment(GRID));
  await tab(page, "Play");
  await choices(page).filter({ hasText: "dx = 0" }).click();
  await expect(board(page).getByRole("row", { name: /^ay 1 \(possible.*2 \(possible/ })).toBeVisible();
  await expect(board(page).getByRole("row", { name: "dx 0 (sure)", exact: true })).toBeVisible();
  await expectAccessible(page);
  await button(page, "Draw the board").click();
  await expect(said(page)).toHaveAccessibleName(/🤖 is surely at \(0, 0\)/);
  const text = await gameText(page);
  expect(text).toContain(`${GRID}\n\n// The board.\ndraw "🏁" at (3, 0);`);
  expect(text).toContain('draw "🤖" at (dx, dy);\ndraw "👾" at (ax, ay);');
  await expect(button(page, "Draw the board")).toHaveCount(0);
});

test("knowledge is in the model's words, and unfolds where they would claim too much", async ({ page, site }) => {
  await page.goto(`${site.url}?example=three-coins-no-swaps`);
  await tab(page, "Play");
  const round = page.locator(".round");
  await expect(round).toContainText("seen heads = 2 unseen coin = [?, ?, ?] Not every combination");
  await button(round, "3 states").click();
  await expect(round.getByRole("listitem")).toHaveText(["coin = [0, 1, 1]", "coin = [1, 0, 1]", "coin = [1, 1, 0]"]);
  await tab(page, "Graph");
  await expect(page.getByRole("img", { name: "The game's graph" })).toContainText("sees heads = 2");
  await page.goto(`${site.url}?example=foxholes`);
  await page.getByLabel("Try a knowledge").fill("hole in {2, 4}");
  await expect(page.getByText(/The marked row fires.*look\([24]\)/)).toBeVisible();
  await page.getByLabel("Try a knowledge").fill("whole = 2");
  await expect(page.getByText("There is no variable whole.")).toBeVisible();
  await page.getByLabel("Filter by state").fill("hole = 2, caught = true");
  await expect(cells(page)).toHaveCount(1);
});

test("a small controller is a few steps, a large one a table, and an endless word has no length", async ({ page, site }) => {
  await page.goto(`${site.url}?example=cat`);
  await expect(page.getByRole("table", { name: "The controller's steps" }).locator("tbody tr").first()).toHaveText(/knock.*meow = 1 → step 2.*meow = 2 → step 3/);
  await page.goto(`${site.url}?example=peterson`);
  await expect(page.locator("div.how")).toHaveText(/this move:C\(8\)Then she repeats this for ever:run$/);
  await page.getByRole("tabpanel").getByText("The strategy as a machine").click();
  await expect(page.getByText("by a machine with 2 states")).toBeVisible();
  await expect(page.getByRole("img", { name: "The controller" }).locator(".state text")).toHaveText(["C(8)", "run"]);
  await page.goto(site.url + fragment(family("cerny 8")));
  await page.getByRole("tabpanel").getByText("The strategy as a machine").click();
  await expect(page.getByRole("table", { name: "The controller's steps" })).toBeVisible();
  await expect(page.getByRole("img", { name: "The controller" })).toHaveCount(0);
});

test("a large graph opens legibly, on INIT", async ({ page, site }) => {
  await page.goto(`${site.url}?example=mutex`);
  await tab(page, "Graph");
  const graph = page.getByRole("img", { name: "The game's graph" });
  const [start, canvas] = [await graph.getByText("idle.idle.1", { exact: true }).boundingBox(), await graph.boundingBox()];
  expect(start.height).toBeGreaterThan(8);
  expect(Math.min(start.x - canvas.x, start.y - canvas.y, canvas.x + canvas.width - start.x - start.width, canvas.y + canvas.height - start.y - start.height)).toBeGreaterThan(0);
});

test("a reload keeps the tab and the play, and a variant starts at the top", async ({ page, site }) => {
  await page.goto(`${site.url}?example=ice`);
  await tab(page, "Play");
  await button(page, "Be Player 1").click();
  for (const action of ["east", "east", "north", "east"]) await button(page, action).click();
  await button(page, "Undo").click();
  await expect(history(page)).toHaveCount(4);
  const before = await history(page).allTextContents();
  await page.reload();
  await expect(history(page)).toHaveText(before);
  await editor(page).press("Enter");
  await expect(status(page)).toContainText("stale");
  // The stale verdict says "checked" too.
  await expect(status(page)).not.toContainText("stale");
  await expect(status(page)).toContainText("checked");
  await page.reload();
  await expect(history(page)).toHaveText(before);

  await page.setViewportSize({ width: 1360, height: 600 });
  await page.goto(`${site.url}?example=peterson`);
  await page.getByText("Watch the algorithm").scrollIntoViewIfNeeded();
  const scrolled = () => page.getByRole("tabpanel").evaluate((panel) => panel.scrollTop);
  expect(await scrolled()).toBeGreaterThan(0);
  await button(page.getByRole("group", { name: "Variants" }), "C8").click();
  await expect.poll(scrolled).toBe(0);
});

test("the element shows a board under a strict policy, and marks stay text", async ({ page, site, host }) => {
  const odd = `mdp module m x : [0..1]; [go] true -> (x' = 1); endmodule objective F x = 1; draw "&lt;b>x&lt;/b>" at (x, 0);`;
  const games = await lecture({ page, site, host }, `<alpaga-game example="foxholes" view="board"></alpaga-game><alpaga-game view="board">${odd}</alpaga-game><alpaga-game example="foxholes" view="board" verdict="false"></alpaga-game>`);
  await button(games.first(), "Step").click();
  await expect(marks(games.first(), "maybe")).toHaveCount(4);
  await games.nth(1).scrollIntoViewIfNeeded();
  await expect(marks(games.nth(1), "solid")).toHaveText(["<b>x</b>"]);
  await games.nth(2).scrollIntoViewIfNeeded();
  await expect(marks(games.nth(2), "maybe")).toHaveCount(5);
  await expect(button(games.nth(2), "Play through")).toHaveCount(0);
  expect(await page.evaluate(() => window.heard.filter(([type]) => type === "securitypolicyviolation"))).toEqual([]);
});

test("an exercise that hides its verdict gives no hint of it", async ({ page, site, host }) => {
  const game = await lecture({ page, site, host }, `<alpaga-game example="cat" view="exercise" verdict="false"></alpaga-game>`);
  await button(game, "knock").click();
  await expect(button(game, "Hint")).toHaveCount(0);
  await button(game, "knock").click();
  await button(game, "wait").click();
  await expect(game.getByText("That action was not possible in the true state")).toBeVisible();
  await expect(game.getByText("threw the win away")).toHaveCount(0);
});

test("another play is offered only if plays can look different, even where one state of the machine serves them all", async ({ page, site }) => {
  for (const [steps, count] of [[1, 0], [2, 1]]) {
    await page.goto("about:blank");
    await page.goto(site.url + fragment(`game observables x endobservables module m x : [0..3];
      for step in 1..${steps} [on] true -> (x' = mod(x + step, 4)); endmodule objective G true; draw "o" at (x, 0);`));
    await expect(page.locator("div.how")).toHaveText(/for ever:on$/);
    await expect(button(page, "Save as SVG strip")).toBeVisible();
    await expect(button(page, "Another play")).toHaveCount(count);
  }
});
