import { alpaga, button, expect, expectAccessible, fragment, lecture, status, test } from "./support";

/** One look shows in which of N boxes the key lies, and she must then open that box. */
const boxes = (count, draws = "") => `game
observables seen endobservables
module room
  key : [1..${count}] init any;
  seen : [0..${count}];
  opened : [0..2];
  [look] true -> (seen' = key);
  for box in 1..${count} [open(box)] true -> (opened' = key = box ? 1 : 2);
endmodule
objective opened = 0 U opened = 1;
${draws}`;
const DRAWN = boxes(3, 'draw "🔑" at (key, 1);');
const tree = (scope) => scope.getByRole("group", { name: "Decision tree" });
const moves = (scope) => tree(scope).locator(".move");

test("a strategy that ends is a tree, which unfolds by keyboard and has a board at each node", async ({ page, site }) => {
  await page.goto(site.url + fragment(DRAWN));
  await expect(page.locator("div.how")).toContainText("She follows this decision tree");
  const top = ["First look At most 2 moves left", ...[1, 2, 3].map((box) => `If seen = ${box}: open(${box}) Her last move`)];
  await expect(moves(page)).toHaveText(top);
  await expect(tree(page).getByRole("img")).toHaveCount(4);
  await expect(tree(page).locator("[aria-current]")).toContainText("First look");

  const second = tree(page).getByRole("button", { name: /seen = 2/ });
  await second.press("Enter");
  await expect(second).toHaveAttribute("aria-expanded", "true");
  await expect(moves(page)).toHaveText(top.toSpliced(3, 0, "Then she has won"));
  await expect(tree(page).getByRole("img").nth(2)).toHaveAccessibleName(/🔑 is surely at \(2, 1\)/);
  await expect(page.getByRole("figure", { name: "Board" })).toContainText("Where she plays open(2)");
  await expectAccessible(page);
  await second.press("Space");
  await expect(moves(page)).toHaveText(top);
  expect(alpaga(["-o", "tree", "-"], DRAWN)).toContain("\nif seen = 2:\n  play open(2)\n  she has won, and knows key = 2, opened = 1\n");
});

test("many branches come in pages, and fit a phone", async ({ page, site }) => {
  await page.emulateMedia({ colorScheme: "dark" });
  await page.setViewportSize({ width: 375, height: 800 });
  await page.goto(site.url + fragment(boxes(30)));
  await expect(moves(page)).toHaveCount(20);
  await button(tree(page), "Next").click();
  await expect(moves(page)).toHaveCount(11);
  await expect(tree(page).getByRole("listitem").last()).toContainText(/If seen = 30: open\(30\).*knows key = 30/);
  await expectAccessible(page);
  expect(await tree(page).evaluate((box) => box.scrollWidth - box.clientWidth)).toBe(0);
});

test("a word has a tree only if she learns something on the way", async ({ page, site }) => {
  const fold = page.getByText("What she learns, as a decision tree");
  await page.goto(`${site.url}?example=foxholes`);
  await expect(page.locator("div.how")).toContainText("Whatever happens");
  await expect(fold).toHaveCount(0);
  await page.goto(site.url + fragment(boxes(2).replace("key = box ? 1 : 2", "seen > 0 ? 1 : 2")));
  await fold.click();
  await expect(moves(page)).toHaveText([/^First look/, /^If seen = 1: open/, /^If seen = 2: open/]);
});

test("an element shows the tree, unless it hides the verdict", async ({ page, site, host }) => {
  const show = (attributes) => lecture({ page, site, host }, `<alpaga-game ${attributes}>${DRAWN}</alpaga-game>`);
  await expect(moves(await show('view="why"'))).toHaveCount(4);
  const game = await show('view="why" verdict="false"');
  await expect(status(game)).toContainText("Can Player 1");
  await expect(game.getByText("The answer is hidden.")).toBeVisible();
  await expect(tree(game)).toHaveCount(0);
});
