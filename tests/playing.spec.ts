import { button, cells, choices, DOORS, downloaded, editor, expect, fragment, history, lit, LOSES, pointAt, status, tab, test } from "./support";

test("the user plays Player 2 against the strategy", async ({ page, site }) => {
  await page.goto(`${site.url}?example=doors`);
  await tab(page, "Play");
  await expect(page.locator(".round")).toContainText(/\{catLeft, catRight\}.*Rank 2.*knock/);
  await expect(lit(page)).toHaveText(["catLeft", "catRight"]);
  await expect(choices(page)).toHaveText([/priority 1.*knows \{meowLeft\}/, /priority 1.*knows \{meowRight\}/]);
  await choices(page).nth(1).press("Enter");
  await expect(lit(page)).toHaveText(["meowRight"]);
  // The focus stays among the choices.
  await page.keyboard.press("Enter");
  await button(page, "Random").click();
  await expect(history(page)).toHaveCount(4);
  await expect(page.getByText(/Loop closed.*least priority, 0, is even/)).toBeVisible();
  await button(page, "Undo").click();
  await tab(page, "Graph");
  await button(page, "Guide").click();
  await button(page, "Close").click();
  await tab(page, "Play");
  await expect(history(page)).toHaveCount(3);
  await history(page).nth(1).getByRole("button").click();
  await expect(history(page)).toHaveCount(2);
  await button(page, "Restart").click();
  await expect(history(page)).toHaveCount(1);
});

test("a play leaves the focus where the user has put it", async ({ page, site }) => {
  // No seed ends this game's play early.
  await page.goto(`${site.url}?example=lost-robot`);
  await expect(status(page)).toContainText("strategy checked");
  await tab(page, "Play");
  await button(page, "Auto-play").click();
  await editor(page).focus();
  await expect(history(page).nth(2)).toBeVisible();
  await expect(editor(page)).toBeFocused();
});

test("the focus moves on from a button that has become disabled", async ({ page, site }) => {
  await page.goto(`${site.url}?example=doors`);
  await tab(page, "Play");
  await button(page, "Random").click();
  // Unlike a click, a key press does not wait for its button to be enabled.
  await expect(button(page, "Undo")).toBeEnabled();
  await button(page, "Undo").press("Enter");
  await expect(button(page, "Undo")).toBeDisabled();
  await expect(choices(page).first()).toBeFocused();
});

test("a play starts from any winning cell, and auto-play reaches the target", async ({ page, site }) => {
  await page.goto(`${site.url}?example=coins-no-swaps`);
  await cells(page).filter({ hasText: "HTT" }).getByRole("button").first().click();
  await expect(history(page)).toHaveText([/HTT/]);
  await button(page, "Auto-play").click();
  await expect(page.getByText("Target reached")).toBeVisible();
  await expect(choices(page)).toHaveCount(0);
  await page.getByLabel("Start from").selectOption("INIT");
  await expect(history(page)).toHaveText([/\{HHT, HTH, THH\}/]);
});

test("as Player 1 the user gets hints, and is told of a move that throws the win away", async ({ page, site }) => {
  await page.goto(`${site.url}?example=doors`);
  await tab(page, "Play");
  await button(page, "Be Player 1").click();
  await expect(page.getByText("Row that fires")).toHaveCount(0);
  await button(page, "Hint").click();
  await expect(page.getByText("Play knock to keep the win.")).toBeVisible();
  await button(page, "left").click();
  await expect(page.getByText("Playing left in round 1 threw the win away.")).toBeVisible();
  await expect(lit(page)).toHaveText(["dog"]);
});

test("with probability 1 the hints lead to the target", async ({ page, site }) => {
  await page.goto(`${site.url}?example=rover`);
  await tab(page, "Play");
  await button(page, "Be Player 1").click();
  await page.getByLabel("Seed").fill("1");
  await page.keyboard.press("Tab");
  const [hint, end] = [page.getByText(/to keep the win\.$/), page.getByText("Target reached")];
  for (let round = 1; round < 60 && !(await end.isVisible()); round++) {
    await button(page, "Hint").click();
    await button(page, await hint.locator("code").textContent()).click();
    await expect(history(page)).toHaveCount(round + 1);
  }
  await expect(end).toBeVisible();
});

test("a lost game gives its reason, a play to step through, and an opponent", async ({ page, site }) => {
  await page.goto(site.url + fragment(DOORS.replace("catRight, meowRight, knock\n", "")));
  await expect(status(page)).toHaveText(`${LOSES} checked`);
  await expect(page.getByText("catRight has no transition for knock")).toBeVisible();
  await expect(page.getByText("She would win if she could see the state")).toBeVisible();
  await expect(page.getByRole("list", { name: "A lost play" })).toContainText("really catRight");
  await button(page, "Step").click();
  await expect(lit(page)).toHaveText(["dog"]);
  await button(page, "Try it as Player 1").click();
  await button(page, "knock").click();
  await expect(page.getByText("fell into SINK")).toBeVisible();
});

test("the controller is drawn, exported and lit during a play", async ({ page, site }) => {
  await page.goto(`${site.url}?example=cerny`);
  await expect(page.locator(".word")).toHaveText("b a a a b a a a b");
  await page.getByRole("tabpanel").getByText("The strategy as a machine").click();
  expect(JSON.parse(await downloaded(page, button(page, "Download JSON"))).states).toHaveLength(10);
  expect(await downloaded(page, button(page, "Download DOT"))).toContain('label="won"');
  await tab(page, "Play");
  await page.getByRole("tabpanel").getByText("The strategy as a machine").click();
  await expect(lit(page, "The controller")).toHaveText(["b"]);
  await choices(page).click();
  await expect(lit(page, "The controller")).toHaveText(["a"]);
});

test("anyone's table is checked", async ({ page, site }) => {
  await page.goto(`${site.url}?example=cerny`);
  await page.getByText("Check your own table").click();
  await button(page, "Check the table").click();
  await expect(page.locator(".note.bad", { hasText: "she never knows that she is in TARGET" })).toBeVisible();
  await page.getByLabel("A table as JSON").fill('[{"rank": 1, "action": "c", "cell": []}]');
  await button(page, "Check the table").click();
  await expect(page.getByText('the game has no action "c"')).toBeVisible();
  await page.getByLabel("Export as").selectOption("JSON");
  await page.getByLabel("A table as JSON").fill(await downloaded(page, button(page.getByRole("group", { name: "Export" }), "Download")));
  await button(page, "Check the table").click();
  await expect(page.getByText("This table wins from INIT")).toBeVisible();
});

test("the algorithm is stepped through beside the knowledge game", async ({ page, site }) => {
  await page.goto(`${site.url}?example=doors`);
  await page.getByText("Watch the algorithm").click();
  const view = page.locator("details", { hasText: "Watch the algorithm" });
  await expect(view.getByRole("img", { name: "The knowledge game" }).locator(".lost text")).toHaveText("✗ {dog}");
  await expect(view).toContainText("It has 5 knowledge sets");
  for (let step = 0; step < 3; step++) await button(view, "Forward").click();
  await expect(view.getByRole("list", { name: "Won" })).toContainText(/\{meowLeft\} new by left.*leads to \{found\}/);
  await expect(lit(view)).toHaveCount(4);
  await button(view, "Back").click();
  await expect(view.getByRole("heading", { name: "Assume that priority 0 wins" })).toBeVisible();
});

test("the graph is marked as in the paper, and pans, zooms and downloads", async ({ page, site }) => {
  await page.goto(`${site.url}?example=doors`);
  await tab(page, "Graph");
  const graph = page.getByRole("img", { name: "The game's graph" });
  await expect(graph.locator(".cluster [stroke-dasharray]")).toHaveCount(5);
  await expect(graph.locator(".unsafe text")).toHaveText(["dog"]);
  await page.getByLabel("Show SINK").check();
  await expect(graph.locator(".unsafe text")).toHaveText(["dog", "SINK"]);
  const box = async () => (await graph.locator("svg").getAttribute("viewBox")).split(" ").map(Number);
  const whole = await box();
  await button(page, "Zoom in").click();
  await expect.poll(async () => (await box())[2]).toBeLessThan(whole[2]);
  const [left] = await box();
  await graph.dragTo(graph, { sourcePosition: { x: 200, y: 100 }, targetPosition: { x: 100, y: 100 } });
  await expect.poll(async () => (await box())[0]).toBeGreaterThan(left);
  await graph.press("0");
  await expect.poll(box).toEqual(whole);
  expect(await downloaded(page, button(page, "Download SVG"))).toContain(">meowLeft</text>");
  expect(await downloaded(page, button(page, "Download DOT"))).toContain('label="meowLeft"');
});

test("a large game is drawn round the knowledge", async ({ page, site }) => {
  await page.goto(`${site.url}?example=mutex`);
  await tab(page, "Play");
  await choices(page).last().click();
  await expect(page.getByText(/nearest to her knowledge/)).toBeVisible();
  await expect(lit(page).first()).toHaveText(/^raise\./);
});

test("pointing at a cell of a large game brings it into the drawing", async ({ page, site }) => {
  await page.goto(`${site.url}?example=mutex`);
  await pointAt(cells(page).last(), (soon) => soon(lit(page).first()).toHaveText(/^lower\./));
});

test("the side, the play, the tab and the story outlast an edit or a variant", async ({ page, site }) => {
  await page.goto(`${site.url}?example=fox`);
  await tab(page, "Play");
  await button(page, "Be Player 1").click();
  await button(page, "look2").click();
  await editor(page).press("Enter");
  await button(page, "Solve").click();
  await expect(status(page)).toContainText("strategy checked");
  await expect(history(page)).toHaveCount(2);
  await button(page, "It may stay").click();
  await expect(page.getByText("This game is lost from here")).toBeVisible();
});

test("a model's menu of starts has only those worth playing, and a long one gives way to Solution", async ({ page, site }) => {
  const menu = page.getByLabel("Start from");
  await page.goto(`${site.url}?example=three-coins-no-swaps`);
  await tab(page, "Play");
  await expect(menu).toHaveValue("The start");
  await expect(menu).not.toContainText("heads = 3");
  await page.goto(`${site.url}?example=mastermind`);
  await expect(page.locator(".verdict .length")).toContainText("not enough");
  await tab(page, "Play");
  await expect(page.getByText("To start elsewhere, press Start here")).toBeVisible();
  await expect(menu).toHaveCount(0);
  await tab(page, "Solution");
  await button(cells(page).nth(3), "Start here").click();
  await expect(menu.getByRole("option")).toHaveText(["The start", /secret/]);
});

test("a menu that the user has touched still shows the value in force", async ({ page, site }) => {
  await page.goto(`${site.url}?example=doors`);
  await tab(page, "Play");
  for (const key of ["ArrowDown", "ArrowDown", "Home"]) await page.getByLabel("Start from").press(key);
  await tab(page, "Solution");
  await cells(page).nth(1).getByRole("button").click();
  await expect(page.getByLabel("Start from")).toHaveValue("{meowLeft}");
});

test("a new time limit keeps the play, and an example opens totalized", async ({ page, site }) => {
  await page.goto(`${site.url}?example=mutex&totalize=false`);
  await tab(page, "Play");
  await button(page, "Be Player 1").click();
  await button(page, "a").click();
  await page.getByText("Options").click();
  await page.getByLabel("Time limit").selectOption({ index: 0 });
  await expect(page).toHaveURL(/timeout=/);
  await expect(status(page)).toContainText("strategy checked");
  await expect(history(page)).toHaveCount(2);
  await page.getByText("Options").click();
  await button(page.getByRole("group", { name: "Variants" }), "C1").click();
  await expect(status(page)).toHaveText(`${LOSES} checked`);
});

for (const width of [1360, 375]) {
  test(`the controls of a play stay under the pointer at ${width} px`, async ({ page, site }) => {
    await page.setViewportSize({ width, height: 860 });
    await page.goto(`${site.url}?example=lost-robot`);
    await expect(status(page)).toContainText("strategy checked");
    await tab(page, "Play");
    await button(page, "Random").hover();
    const place = await button(page, "Random").boundingBox();
    for (let round = 2; round < 9; round++) {
      await page.mouse.down();
      await page.mouse.up();
      await expect(history(page)).toHaveCount(round);
      expect(await button(page, "Random").boundingBox()).toEqual(place);
    }
  });
}

test("the SVG of a part of a graph says that it is one", async ({ page, site }) => {
  for (const [example, isPart] of [["lost-robot", true], ["doors", false]]) {
    await page.goto(`${site.url}?example=${example}`);
    await tab(page, "Graph");
    const svg = await downloaded(page, button(page, "Download SVG"));
    expect(/Only a part of the game is drawn\. The \d+ states nearest to INIT/.test(svg)).toBe(isPart);
  }
});
