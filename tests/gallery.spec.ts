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
    await expect(page.locator(".gallery .thumbnail svg")).toHaveCount(21);
    for (let index = 0; index < 21; index++) {
      const title = await cards(page).nth(index).locator("strong").textContent();
      await cards(page).nth(index).click();
      await expect(page.getByRole("heading", { name: title })).toBeVisible();
      await expect(status(page)).toHaveText(/^(Player 1|Her greatest) .* checked$/);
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

test("the lesson's games do what its text says", async ({ page, site }) => {
  await page.goto(`${site.url}course.html`);
  const [robot, fox, cat, coin, ice] = await page.locator("alpaga-game").all();
  for (const game of [robot, fox, cat, coin, ice]) {
    await game.scrollIntoViewIfNeeded();
    await expect(board(game)).toBeVisible();
  }
  await expect(board(robot).locator(".mark.maybe")).toHaveCount(21);
  for (const hole of [2, 3, 4, 2, 3, 4]) await button(fox, `look(${hole})`).click();
  await expect(fox.getByText("Target reached")).toBeVisible();
  await choices(cat).first().click();
  await expect(board(cat).locator(".mark.maybe")).toHaveCount(0);
  await expect(status(coin)).toContainText(LOSES);
  await expect(coin.getByText(/by tossing coins she wins/)).toBeVisible();
  await coin.getByRole("checkbox", { name: "PEEKS" }).check();
  await expect(status(coin)).toContainText(WINS);
  await expectAccessible(page);
});
