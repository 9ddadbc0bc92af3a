// Exercises that ask for the fewest moves or the best probability, and how close the student came.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { button, expect, heard, history, lecture, ROOT, status, test } from "./support";

const exactly = (number) => ({ lower: number, upper: number });
const near = (number) => ({ lower: expect.closeTo(number, 2.7), upper: expect.closeTo(number, 2.7) });

/** Plays an action, and tells whether the play goes on. */
async function play(game, action) {
  const rounds = await history(game).count();
  await button(game, action).click();
  await expect(history(game)).toHaveCount(rounds + 1);
  return (await game.getByRole("group", { name: "Your action" }).count()) > 0;
}

async function restart(game) {
  await button(game, "Restart").click();
  await expect(history(game)).toHaveCount(1);
}

const score = (page) => expect.poll(async () => (await heard(page, "outcome")).at(-1)?.score);

test("an exercise for the fewest moves counts them against the least", async ({ page, site, host }) => {
  const game = await lecture({ page, site, host }, '<alpaga-game example="foxholes" view="exercise" shortest></alpaga-game>');
  await expect(game.getByText("win in as few moves as you can")).toBeVisible();
  for (const [holes, words] of [[[1, 2, 3, 4, 2, 3, 4], "You won in 7 moves. It can be done in 6."], [[2, 3, 4, 2, 3, 4], "You won in 6 moves, and no strategy is sure to win in fewer."]]) {
    await restart(game);
    for (const hole of holes) await play(game, `look(${hole})`);
    await expect(game.getByText(words)).toBeVisible();
    await score(page).toEqual({ measure: "moves", achieved: exactly(holes.length), best: exactly(6) });
  }
});

test("with a hidden verdict only the event has the score", async ({ page, site, host }) => {
  const game = await lecture({ page, site, host }, '<alpaga-game example="fox" view="exercise" verdict="false" shortest></alpaga-game>');
  await expect(status(game)).toHaveText("How fast can Player 1 force a win?");
  await expect(history(game)).toHaveCount(1);
  for (const hole of [2, 3, 4, 2, 3, 4]) await play(game, `look${hole}`);
  await score(page).toEqual({ measure: "moves", achieved: exactly(6), best: exactly(6) });
  await expect(game.getByText("You won in")).toHaveCount(0);
});

// She survives a test with 0.95, and does best to test until one wire leads by two. With a lead of one, the next test
// agrees and she then cuts right with 0.8 · 0.8, and it disagrees with 0.32.
const BEST = (0.95 * 0.95 * 0.64) / (1 - 0.95 * 0.95 * 0.32);
const BOMB = readFileSync(join(ROOT, "static/games/bomb.gim"), "utf8");

for (const [name, text] of [["sees", BOMB], ["does not see", BOMB.replace("needle, bomb", "needle")]]) {
  test(`an exercise for the best probability weighs the moves and not the luck, if she ${name} the bomb`, async ({ page, site, host }) => {
    host.pages.set("bomb.gim", text);
    const game = await lecture({ page, site, host }, '<alpaga-game src="bomb.gim" view="exercise"></alpaga-game>');
    await expect(game.getByText("make a win as likely as you can")).toBeVisible();
    const scored = (achieved) => score(page).toEqual({ measure: "probability", achieved: near(achieved), best: near(BEST) });
    await expect(history(game)).toHaveCount(1);
    await play(game, "cut(red)");
    await scored(0.5);
    await expect(game.getByText(/your moves win with probability 0\.500.* The best is 0\.812\./)).toBeVisible();

    // After the other reading she would have played her best.
    do await restart(game);
    while (!(await play(game, "test")));
    await play(game, (await game.locator(".round").textContent()).includes("to_red") ? "cut(red)" : "cut(blue)");
    await scored((0.95 * 0.8 + BEST) / 2);

    await restart(game);
    for (let goesOn = true; goesOn; ) {
      await button(game, "Hint").click();
      goesOn = await play(game, await game.locator(".hint code").first().textContent());
    }
    await scored(BEST);
    await expect(game.getByText("which is as good as the best")).toBeVisible();
  });
}
