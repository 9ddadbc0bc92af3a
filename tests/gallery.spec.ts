import { button, choices, expect, expectAccessible, fragment, LOSES, status, tab, test, WINS } from "./support";

const cards = (page) => page.locator(".gallery").getByRole("button");
const board = (scope) => scope.getByRole("figure", { name: "Board" });

for (const [colorScheme, width] of [["dark", 1360], ["light", 375]]) {
  test(`each gallery game opens on its board, fits and passes axe, ${colorScheme} at ${width} px`, async ({ page, site }) => {
    test.slow();
    await page.emulateMedia({ colorScheme, reducedMotion: "reduce" });
    await page.setViewportSize({ width, height: 800 });
    await page.goto(`${site.url}?example=doors`);
    await button(page, "Examples").click();
    await expect(page.locator(".gallery .thumbnail svg")).toHaveCount(22);
    for (let index = 0; index < 22; index++) {
      const title = await cards(page).nth(index).locator("strong").textContent();
      await cards(page).nth(index).click();
      await expect(page.getByRole("heading", { name: title })).toBeVisible();
      await expect(status(page)).toHaveText(/^(Player 1|Her greatest|She wins) .* checked$/);
      for (const name of ["Solution", "Play"]) {
        await tab(page, name);
        await expect(board(page).getByRole("img")).toBeVisible();
        expect(await page.evaluate(() => document.documentElement.scrollWidth), title).toBe(width);
        expect(await page.getByRole("tabpanel").evaluate((panel) => panel.scrollWidth - panel.clientWidth), title).toBe(0);
        expect(await page.evaluate(() => document.documentElement.scrollHeight), title).toBeLessThan(4000);
        await expectAccessible(page);
      }
      await button(page, "Examples").click();
    }
  });
}

test("a model that is lost from its start is told in its own words", async ({ page, site }) => {
  await page.goto(site.url + fragment("pomdp module m x : [0..1]; y : bool; [a] true -> true; endmodule objective F y;"));
  await expect(page.locator(".reason")).toContainText("The game can start in x = 0, y = false");
  await page.goto(`${site.url}?example=corridor-peeks`);
  await expect(page.getByRole("heading", { name: "Why she may lose" })).toBeVisible();
  await expect(page.locator(".results")).not.toContainText(/\w=\w/);
});

test("mutual exclusion is two listings, and only Peterson's guard wins", async ({ page, site }) => {
  await page.goto(`${site.url}?example=mutex`);
  await button(page, "Open it as a model, with a board").click();
  await expect(page).toHaveURL(/\?example=mutual-exclusion$/);
  await page.goto(`${site.url}?example=peterson`);
  await expect(page.getByText(/Only C\(8\) wins: wait while/)).toBeVisible();
  await button(page, "Step").click();
  await expect(board(page).getByRole("img")).toHaveAccessibleName(/while C\(8\) is surely.*▶ is surely at \(1, 1\) beside “rest” and \(3, 1\) beside “rest”/);
  for (const [guard, verdict] of [["C3", LOSES], ["C8", WINS]]) {
    await button(page.getByRole("group", { name: "Variants" }), guard).click();
    await expect(status(page)).toContainText(verdict);
    await expect(page.getByRole("spinbutton", { name: "GUARD", exact: true })).toHaveValue(guard[1]);
  }
});

test("the gallery is a course, and each card names its question", async ({ page, site }) => {
  await page.goto(site.url);
  await button(page, "Examples").click();
  await expect(cards(page)).toHaveCount(22);
  const questions = await cards(page).locator(".badge").allTextContents();
  expect(questions).toHaveLength(22);
  expect([...new Set(questions)]).toEqual(["Can she win?", "With probability 1?", "How well?", "How fast?", "With what sensors?"]);
});

test("the lesson's games do what its text says", async ({ page, site }) => {
  await page.goto(`${site.url}course.html`);
  const games = await page.locator("alpaga-game").all();
  const [fox, cat, coin, ice, bomb, ring, sensors] = games;
  for (const game of games) {
    await game.scrollIntoViewIfNeeded();
    await expect(board(game)).toBeVisible();
  }
  for (const hole of [2, 3, 4, 2, 3, 4]) await button(fox, `look(${hole})`).click();
  await expect(fox.getByText("Target reached")).toBeVisible();
  await choices(cat).first().click();
  await expect(board(cat).locator(".mark.maybe")).toHaveCount(0);
  await expect(status(coin)).toContainText(LOSES);
  await coin.getByRole("combobox", { name: "Question" }).selectOption("Can she win with probability 1?");
  await expect(status(coin)).toContainText(`${WINS} with probability 1`);
  await button(ice, "south").click();
  await button(ice, "Hint").click();
  await expect(button(ice, "south")).toHaveAccessibleDescription(/barred/);
  await button(bomb, "cut(red)").click();
  await expect(bomb.getByText(/Luck aside.*0\.500/)).toBeVisible();
  for (const action of [..."baaabaaab", "stop"]) await button(ring, action).click();
  await expect(ring.getByText("You won in 10 moves, and no strategy")).toBeVisible();
  await button(sensors, "Sensors").click();
  await expect(sensors.getByRole("list", { name: "Minimal sets" }).getByRole("button")).toHaveText(["See only far_shore, flag"]);
  await expectAccessible(page);
});
