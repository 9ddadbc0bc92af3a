import { button, choices, expect, expectAccessible, fragment, history, status, tab, test } from "./support";

test("the Solution tab reads a randomised table as a shield", async ({ page, site }) => {
  await page.goto(`${site.url}?example=corridor`);
  await expect(status(page)).toContainText("Player 1 wins with probability 1");
  await expect(page.locator("div.how")).toContainText("At the start it allows step(1), step(2).");
  await expect(page.getByText("draws one of their actions at random")).toBeVisible();
  await page.getByLabel("Try a knowledge").fill("she = 1, he = 1");
  await expect(page.getByText("The shield allows step(1), step(2).")).toBeVisible();
  await page.getByRole("tabpanel").getByText("The strategy as a machine").click();
  await expect(page.getByRole("img", { name: "The controller" })).toContainText("step(1) | step(2)");
});

test("she draws her moves, and a seed fixes chance", async ({ page, site }) => {
  await page.goto(`${site.url}?example=ice`);
  await tab(page, "Play");
  await expect(page.locator(".round")).toContainText("She draws fromnorth, south, east, west");
  await expect(choices(page).first()).toBeVisible();
  const play = async (seed) => {
    await page.getByLabel("Seed").fill(seed);
    await page.getByLabel("Seed").press("Enter");
    await expect(history(page)).toHaveCount(1);
    for (let round = 0; round < 6; round++) await button(page, "Random").click();
    await expect(history(page)).toHaveCount(7);
    return history(page).allTextContents();
  };
  const first = await play("1");
  expect(await play("2")).not.toEqual(first);
  expect(await play("1")).toEqual(first);
});

test("Player 1 sees what the shield allows, and why it bars the rest", async ({ page, site }) => {
  await page.goto(`${site.url}?example=ice`);
  await tab(page, "Play");
  await button(page, "Be Player 1").click();
  await expect(button(page, "south")).toHaveAccessibleDescription("✓ allowed");
  await button(page, "south").click();
  await expect(button(page, "south")).toHaveAccessibleDescription("✗ barred");
  await expect(page.getByRole("list", { name: "Why the shield bars an action" })).toHaveText("south can, if y = 2, lead to y = 3, which breaks !hole.");
  await button(page, "south").click();
  await expect(page.getByText(/threw the win away|this time you were lucky/)).toBeVisible();
});

test("a win that rests on a barred move says so at its end", async ({ page, site }) => {
  const text = "mdp module m x : [0..3]; [leap] x = 0 -> 0.999999 : (x' = 1) + 0.000001 : (x' = 3); [walk] x < 2 -> (x' = x + 1); endmodule objective x < 3 U x = 2;";
  await page.goto(site.url + fragment(text));
  await tab(page, "Play");
  await button(page, "Be Player 1").click();
  await button(page, "leap").click();
  await expect(page.getByText("this time you were lucky")).toBeVisible();
  await button(page, "walk").click();
  await expect(page.getByText("Target reached")).toBeVisible();
  await expect(page.getByText("The shield barred leap in round 1, and you were lucky.")).toBeVisible();
});

test("a thousand plays say how they ended, with a histogram of their lengths", async ({ page, site }) => {
  await page.goto(`${site.url}?example=corridor`);
  await tab(page, "Play");
  await page.getByLabel("Seed").fill("7");
  await page.getByLabel("Seed").press("Enter");
  await button(page, "Run 1,000 plays").click();
  await expect(page.getByText("1,000 plays reached the target.")).toBeVisible();
  await expect(page.getByRole("figure", { name: "Histogram" })).toBeInViewport();
  const counts = (await page.getByRole("figure", { name: "Histogram" }).locator("text:not(.axis)").allTextContents()).map(Number);
  expect(counts.reduce((sum, count) => sum + count)).toBe(1000);
  // Each round gets her past with probability one half.
  expect(Math.abs(counts[0] - 500)).toBeLessThan(60);
  await expectAccessible(page);
  await tab(page, "Graph");
  await tab(page, "Play");
  await expect(page.getByText("1,000 plays reached the target.")).toBeVisible();
});

test("a loss with probability 1 shows where she is stuck, and what each action risks", async ({ page, site }) => {
  await page.goto(`${site.url}?example=rover&const=FALSE_ALARM%3D0.01`);
  await expect(status(page)).toContainText("Player 1 cannot win with probability 1");
  await expect(page.locator(".reason")).toContainText(/the truth is water = (west|east), which she cannot tell from 1 other state/);
  await expect(page.getByRole("list", { name: "What each action risks" })).toContainText(/(left|right) risks nothing, but gets her no further/);
  await expect(page.getByRole("figure", { name: "Board" }).locator(".mark.true")).toHaveText("💧");
});

test("a long batch shows its progress", async ({ page, site }) => {
  // A random walk takes about the square of its length, so each play runs until it is cut off.
  await page.goto(site.url + fragment(`mdp module m at : [0..5000];
    [on] true -> (at' = min(at + 1, 5000)); [back] true -> (at' = max(at - 1, 0)); endmodule objective F at = 5000;`));
  await tab(page, "Play");
  await page.evaluate(() => {
    window.ended = [];
    new MutationObserver(() => window.ended.push(document.querySelector("progress")?.value ?? 0)).observe(document.body, { attributes: true, subtree: true });
  });
  await button(page, "Run 1,000 plays").click();
  await expect.poll(() => page.evaluate(() => Math.max(...window.ended))).toBeGreaterThan(0);
});
