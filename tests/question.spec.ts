// The one place that shows the question, and the next question that an answer offers.

import { button, cells, DOORS, editor, expect, expectAccessible, fragment, gameText, history, lecture, LOSES, rows, status, test, WINS } from "./support";

const question = (scope) => scope.getByRole("combobox", { name: "Question" });
const entries = (scope) => question(scope).getByRole("option");
const next = (scope) => scope.locator(".verdict .other");
const [SURE, ALMOST, LIKELY] = ["Can she win for sure?", "Can she win with probability 1?", "How likely is she to win?"];
const [FAST, AVERAGE] = ["How fast can she win for sure?", "How fast can she win on average?"];
/** Player 2 hides a coin in one of three hands, and she has one guess. */
const HANDS = `game
module m
  hand : [0..3] init 0;
  guessed : [0..3] init 0;
  for h in 1..3 [hide] hand = 0 -> (hand' = h);
  for h in 1..3 [guess(h)] hand > 0 & guessed = 0 -> (guessed' = h);
endmodule
objective F guessed > 0 & guessed = hand;
`;

test("a sure loss leads to probability 1 and on to the expected moves, by keyboard, and the menu leads back", async ({ page, site }) => {
  await page.goto(`${site.url}?example=ice&win=sure`);
  await expect(question(page)).toHaveValue(SURE);
  await expect(next(page)).toContainText("Only the worst of luck beats her");
  await button(page, "Solve for probability 1").press("Enter");
  await expect(question(page)).toHaveValue(ALMOST);
  await expect(question(page)).toBeFocused();
  await expect(next(page)).toContainText("How many moves does she need on average?");
  await button(page, "Count the moves").press("Enter");
  // Seven steps, each of which succeeds three times in four.
  await expect(status(page)).toContainText("(moves) is 9.333");
  await expect(question(page)).toHaveValue(AVERAGE);
  await expect(page.locator(".question .goal")).toHaveText("Her goal is !hole U home");
  await expectAccessible(page);
  await question(page).selectOption(SURE);
  await expect(status(page)).toHaveText(`${LOSES} checked`);
  await question(page).selectOption(AVERAGE);
  await expect(status(page)).toContainText("(moves) is 9.333");
  const text = await gameText(page);
  expect(text).toContain('objective R{"moves"}min=? [ !hole U home ];');
  expect(text.match(/endrewards/g)).toHaveLength(1);
});

test("a probability against Player 2 says that he chooses at random, and that ends with the question", async ({ page, site }) => {
  await page.goto(site.url + fragment(HANDS));
  await expect(next(page)).toHaveText("Nor can she win with probability 1. Against an opponent who chooses at random, how likely is she to win? Find the probability");
  await expect(page.getByLabel("Random opponent")).toHaveCount(0);
  await button(page, "Find the probability").click();
  await expect(status(page)).toContainText("She wins with probability 0.333");
  await expect(question(page)).toHaveValue(LIKELY);
  await expect(page.locator(".question")).toContainText("against a random opponent");
  await question(page).selectOption(ALMOST);
  await expect(page.getByLabel("Random opponent")).toBeChecked();
  await question(page).selectOption(SURE);
  await expect(status(page)).toHaveText(`${LOSES} checked`);
  await expect(page.getByLabel("Random opponent")).toHaveCount(0);
});

test("a win against a random opponent is not put down to her coins", async ({ page, site }) => {
  await page.goto(`${site.url}?example=snail&random-opponent`);
  await expect(next(page)).toContainText("Against a random opponent she wins with probability 1.");
});

test("only what can be answered is offered", async ({ page, site }) => {
  for (const [example, offered] of [["foxholes", [SURE, ALMOST, LIKELY, FAST, AVERAGE]], ["doors", [SURE, ALMOST]], ["fox", [SURE, ALMOST, FAST]], ["cat-shy", [SURE, ALMOST]]]) {
    await page.goto(`${site.url}?example=${example}`);
    await expect(status(page)).toContainText("checked");
    await expect(entries(page)).toHaveText(offered);
  }
  await expect(next(page)).toHaveText("Nor can she win with probability 1.");
  await page.getByText("Options").click();
  await expect(page.locator(".options")).not.toContainText(/She must win|Random opponent|Shortest strategy|Precision/);
  // The text's own reward of that name need not count moves.
  await page.goto(site.url + fragment("mdp module m x : bool; [a] true -> 0.5 : (x' = true) + 0.5 : true; endmodule rewards \"moves\" true : 3; endrewards objective F x;"));
  await expect(next(page)).toHaveText("She cannot win surely: the worst of luck beats her.");
  await expect(button(page, "Compare")).toHaveCount(0);
});

for (const [example, ...steps] of [
  ["foxholes-lazy", "Solve for probability 1", "Count the moves"],
  ["corridor", "Count the moves"],
  ["rover", "Count the moves"],
  ["corridor-peeks", "Find the probability"],
  ["rover-small-tank", "Find the probability"],
  ["unseen-lock-stolen", "Find the probability"],
  ["courier-watched", "Find the probability"],
]) {
  test(`the questions that ${example} offers end in a number`, async ({ page, site }) => {
    await page.goto(`${site.url}?example=${example}`);
    for (const label of steps) await button(page, label).click();
    await expect(page.locator(".verdict.valued")).toContainText(/(probability|is) (between )?\d/);
    await expect(page.getByRole("list", { name: "Problems" })).toHaveCount(0);
  });
}

test("the fewest moves are a question of the menu, until the text asks another", async ({ page, site }) => {
  await page.goto(site.url + fragment("game module m x : bool; [a] true -> (x' = true); endmodule\nobjective F x;"));
  await expect(status(page)).toContainText(WINS);
  await question(page).selectOption(FAST);
  await expect(editor(page)).toContainText("objective sure F x;");
  await expect(question(page)).toHaveValue(FAST);
  await editor(page).getByText("sure").dblclick();
  await page.keyboard.insertText("almost");
  await expect(question(page)).toHaveValue(ALMOST);
});

test("an element offers a question only in a view that can show its answer, and then shows the way back", async ({ page, site, host }) => {
  const show = (view) => lecture({ page, site, host }, `<alpaga-game view="${view}">${HANDS.replaceAll("&", "&amp;")}</alpaga-game>`);
  await expect(next(await show("algorithm"))).toHaveText("Nor can she win with probability 1.");
  const game = await show("tabs");
  await expect(button(game, "Find the probability")).toBeVisible();
  await expect(question(game)).toHaveCount(0);
  await button(game, "Find the probability").click();
  await expect(status(game)).toContainText("0.333");
  await question(game).selectOption(SURE);
  await expect(status(game)).toHaveText(`${LOSES} checked`);
});

test("a .gii game has its cells, its table, both variants and the simulator on the first screen", async ({ page, site }) => {
  await page.goto(`${site.url}?engine=explicit${fragment(DOORS)}`);
  for (const [variant, words] of [["BDD", "BDD CPre"], ["Enumerative", "enumerative CPre"]]) {
    await page.getByLabel("CPre variant").selectOption({ label: variant });
    await expect(page.locator(".verdict")).toContainText(words);
  }
  await expect(cells(page).first()).toBeInViewport();
  await expect(rows(page).last()).toBeInViewport();
  await button(page, "Play against it").click();
  await expect(button(page, "Be Player 2")).toHaveAttribute("aria-pressed", "true");
  await expect(history(page)).toHaveCount(1);
  await question(page).selectOption(ALMOST);
  await expect(page.getByLabel("CPre variant")).toHaveCount(0);
});

test("a model's verdict names no method, and an even start is told and not warned of", async ({ page, site }) => {
  await page.goto(`${site.url}?example=foxholes`);
  await expect(page.locator(".times")).toContainText(/Method: .*(engine|search)/);
  await expect(page.locator(".verdict")).not.toContainText(/CPre|engine/);
  await page.goto(`${site.url}?example=tiger`);
  await expect(page.locator(".aim")).toContainText("The 2 initial states count as equally likely.");
  await expect(page.getByRole("list", { name: "Problems" })).toHaveCount(0);
});

test("a strategy that is too long to measure offers to find the fewest moves", async ({ page, site }) => {
  await page.goto(`${site.url}?example=prime-tracks&const=TRACKS=6`);
  await expect(status(page)).toContainText(WINS);
  await button(page, "Find the fewest").click();
  await expect(question(page)).toHaveValue(FAST);
});
