// Answers that are numbers: the verdict, the bounds as they close in, beliefs, and plays.

import { button, choices, downloaded, expect, expectAccessible, FERRY, fragment, GUESS, heard, history } from "./support";
import { lecture, open, status, tab, test, TIGER } from "./support";

const DISCOUNTED = `${TIGER}Rmax=? [ Cdiscount=0.95 ]`;
const CALL = `${GUESS}Pmax=? [ called != 2 U called = 1 ]`;
/** Two moths drift round a ring, and she hears them poorly. No solve closes these bounds. */
const MOTHS = `pomdp
const N = 9;
observables buzz endobservables
formula near(i) = a = i | b = i | a = mod(i + 1, N);
module ring
  a : [0..N-1] init any;
  b : [0..N-1] init any;
  buzz : bool;
  for i in 0..N-1 [swat(i)] true ->
    sum(d in 0..2, e in 0..1 : (near(i) ? 0.7 : 0.2) / 6 : (a' = mod(a + d, N)) & (b' = mod(b + e, N)) & (buzz' = true))
    + sum(d in 0..2, e in 0..1 : (near(i) ? 0.3 : 0.8) / 6 : (a' = mod(a + d, N)) & (b' = mod(b + e, N)) & (buzz' = false));
endmodule
rewards for i in 0..N-1 [swat(i)] a = i | b = i : 1; endrewards
Rmax=? [ Cdiscount=0.98 ]`;

const numbers = (text) => text.match(/-?\d+(\.\d+)?/g).map(Number);
const boundsOf = async (scope) => numbers(/between \S+ and \S+/.exec(await status(scope).textContent())[0]);
const belief = (scope) => scope.getByRole("list", { name: "Belief" }).getByRole("listitem");
const board = (scope) => scope.getByRole("figure", { name: "Board" });

async function play(page, site, text, seed = "1") {
  await page.goto(site.url + fragment(text));
  await tab(page, "Play");
  await page.getByLabel("Seed").fill(seed);
  await page.getByLabel("Seed").press("Enter");
  await expect(history(page)).toHaveCount(1);
}

async function meanOfPlays(page) {
  await button(page, "Run 1,000 plays").click();
  const [mean, error] = numbers(/\S+ ± \S+/.exec(await page.getByText("95% confidence").textContent())[0]);
  return { mean, error };
}

test("a probability is the verdict, with its check and with nothing of a loss", async ({ page, site }) => {
  await page.goto(site.url + fragment(CALL));
  await expect(status(page)).toHaveText(/^She wins with probability 0\.80* checked$/);
  await expect(page.getByText("No strategy wins with probability 1.")).toBeVisible();
  await expect(page.locator(".how")).toContainText(/She follows a controller with \d+ states/);
  await expect(page.locator(".results")).not.toContainText(/Why she|Winning cells|Check your own|shield/);
  await expect(button(page, "Go on")).toHaveCount(0);
  await page.getByRole("tabpanel").getByText("The strategy as a machine").click();
  await expect(page.getByRole("img", { name: "The controller" })).toContainText("call(heads)");
  await expectAccessible(page);
});

test("a threshold is true or false, and a cost is no win", async ({ page, site }) => {
  for (const [bound, verdict] of [["0.7", ".won"], ["0.9", ".lost"]]) {
    await page.goto(`${site.url}?bound=${bound}${fragment(CALL.replace("=?", `>=${bound}`))}`);
    await expect(page.locator(`.verdict${verdict}`)).toContainText(`Pmax>=${bound}`);
  }
  await page.goto(site.url + fragment(`${FERRY}Rmin=? [ F across ]`));
  await expect(status(page)).toContainText(/cost.* (4|between 3\.99\d* and 4)/);
  await expect(page.locator(".aim")).toContainText("the total cost until across holds to be as low");
  await expect(page.locator(".bench > :is(.verdict, .results)").filter({ hasText: /\bwins?\b|probability 1/ })).toHaveCount(0);
});

test("an infinite cost has its reason, and no controller to watch", async ({ page, site }) => {
  await page.goto(site.url + fragment(`${GUESS}rewards true : 1; endrewards Rmin=? [ F called = 1 ]`));
  await expect(status(page)).toHaveText("Her least expected cost is infinity");
  await expect(page.locator(".how")).toContainText("No strategy reaches the target with probability 1");
  await expect(page.getByRole("tabpanel")).not.toContainText(/controller|machine/);
});

test("a dropped Cassandra file starts by its own weights, and can be played", async ({ page, site }) => {
  await page.goto(site.url);
  await open(page, "umbrella.pomdp", `discount: 0.5\nvalues: reward\nstates: dry wet\nactions: carry leave\nobservations: grey
start: 0.9 0.1\nT: * identity\nO: * uniform\nR: leave : dry : * : * 1\nR: leave : wet : * : * -4\n`);
  await expect(status(page)).toContainText(/reward.* is (1\.0|between 0\.99)/);
  await tab(page, "Play");
  await expect(belief(page)).toHaveText(["state = dry 90%", "state = wet 10%"]);
  await page.getByLabel("Seed").fill("1");
  await page.getByLabel("Seed").press("Enter");
  const { mean, error } = await meanOfPlays(page);
  expect(Math.abs(mean - 1)).toBeLessThan(2 * error);
});

test("with two hidden states the value is drawn over the belief, with the best action on each stretch", async ({ page, site }) => {
  await page.goto(site.url + fragment(DISCOUNTED));
  await expect(status(page)).toContainText("19.3");
  const curve = page.getByRole("figure", { name: "The value over her belief" });
  await expect(curve).toContainText("Her belief in tiger = right, against tiger = left");
  await expect(curve.getByRole("listitem")).toHaveText(["open_right from about 0% to 4%", "listen from about 4% to 96%", "open_left from about 96% to 100%"]);
  await expect(curve.getByRole("img")).toHaveAccessibleName(/about 28\.\d+ at 0%, 19\.3\d at 50%/);
  await expectAccessible(page);
  await page.goto(`${site.url}?another${fragment(`${FERRY}Rmin=? [ F across ]`)}`);
  await expect(page.locator(".how")).toContainText("controller");
  await expect(curve).toHaveCount(0);
});

test("the bounds close in, stop, go on, and reach the page round the element", async ({ page, site, host }) => {
  const game = await lecture({ page, site, host }, `<alpaga-game>${MOTHS}</alpaga-game>`);
  await expect(button(game, "Go on")).toBeVisible({ timeout: 90_000 });
  await expect(game.getByRole("figure", { name: "The bounds over time" })).toContainText(/After .*: between/);
  const first = await boundsOf(game);
  expect(await heard(page, "solved")).toHaveLength(1);

  await button(game, "Go on").click();
  await expect.poll(() => boundsOf(game), { timeout: 60_000 }).not.toEqual(first);
  await expect(game.getByRole("figure", { name: "The bounds over time" })).toContainText("still closing in");
  await button(game, "Stop").click();
  await expect(button(game, "Go on")).toBeFocused();
  await expect(status(game).locator(".badge")).toHaveText(/^(checked|too large to check)$/);
  const [second, results] = [await boundsOf(game), await heard(page, "solved")];
  expect([first[0], second[0], second[1], first[1]]).toEqual([...first, ...second].toSorted((a, b) => a - b));
  expect(results).toHaveLength(2);
  expect(results[1].value.lower).toBeGreaterThanOrEqual(second[0]);
  expect(results[1].value.upper).toBeLessThanOrEqual(second[1]);
  expect(results[1].value).not.toEqual(results[0].value);
  await game.getByRole("tabpanel").getByText("The strategy as a machine").click();
  await expect(game.getByText(/^Her controller has [\d,]+ states, so it is too large to draw/)).toBeVisible();
});

test("the verdict for probability 1 does not wait for the value", async ({ page, site }) => {
  await page.addInitScript(() => {
    window.said = [];
    new MutationObserver(() => window.said.push(document.querySelector("[role=status]")?.textContent)).observe(document, { childList: true, characterData: true, subtree: true });
  });
  await page.goto(site.url + fragment(CALL));
  await expect(status(page)).toContainText("probability 0.8");
  expect(await page.evaluate(() => window.said)).toContain("Player 1 cannot win with probability 1");
});

test("the board shades each mark by its probability, and says it", async ({ page, site }) => {
  await play(page, site, CALL);
  await expect(board(page).getByRole("img")).toHaveAccessibleName("🪙 may be at (1, 1) with probability 50% or (2, 1) with probability 50%.");
  await button(page, "look").click();
  await expect(board(page).getByRole("img")).toHaveAccessibleName(/with probability 80% or \(\d, 1\) with probability 20%/);
  const shades = await board(page).locator(".mark").evaluateAll((marks) => marks.map((mark) => [mark.querySelector(".percent").textContent, mark.querySelector(".shade").getAttribute("fill-opacity")]));
  const shade = Object.fromEntries(shades);
  expect(Number(shade["80%"])).toBeGreaterThan(Number(shade["20%"]));
  await expectAccessible(page);
});

test("as Player 1 you see your belief, each action's worth and the reward so far", async ({ page, site }) => {
  await play(page, site, DISCOUNTED);
  await expect(belief(page)).toHaveText(["tiger = left 50%", "tiger = right 50%"]);
  await expect(button(page, "listen")).toHaveAccessibleDescription(/19\.3/);
  await expect(button(page, "open_left")).toHaveAccessibleDescription(/-26\.[56]/);
  await button(page, "Hint").click();
  await expect(page.getByText("Her controller plays listen here.")).toBeVisible();
  await button(page, "listen").click();
  await expect(belief(page)).toHaveText([/ 85%$/, / 15%$/]);
  await expect(board(page).locator(".percent")).toHaveText([/[18]5%/, /[18]5%/]);
  await button(page, "listen").click();
  await expect(page.locator(".round")).toContainText("Discounted reward so far-1.95");
  await expect(page.getByRole("tabpanel")).not.toContainText(/\bwins?\b|lucky|barred/);
  await expectAccessible(page);
});

test("as Player 2 you see how likely each observation is, and a play ends at its step bound", async ({ page, site }) => {
  await play(page, site, `${TIGER}Rmax=? [ C<=3 ]`);
  await expect(status(page)).toContainText("2.72");
  await button(page, "Be Player 2").click();
  await choices(page).filter({ hasText: "west" }).click();
  await expect(choices(page)).toHaveText([/growl = west 74\.5%/, /growl = east 25\.5%/]);
  await choices(page).first().click();
  await expect(page.getByRole("list", { name: "What each action is worth" }).getByRole("listitem").first()).toContainText(/open_right .*6\.67/);
  await choices(page).first().click();
  await expect(page.getByText(/^After 3 moves the play ends, with a total reward of (8|-102)\.$/)).toBeVisible();
  await expect(button(page, "Random")).toBeDisabled();
  await button(page, "Undo").click();
  await expect(button(page, "Random")).toBeEnabled();
});

test("a thousand plays set their mean beside the value", async ({ page, site }) => {
  for (const [text, value, words] of [[CALL, 0.8, "greatest probability of winning is 0.8"], [DISCOUNTED, 19.37, "greatest expected discounted reward is"], [`${FERRY}Rmin=? [ F across ]`, 4, "least expected cost is"]]) {
    await page.goto("about:blank");
    await play(page, site, text);
    const { mean, error } = await meanOfPlays(page);
    expect(Math.abs(mean - value)).toBeLessThan(2 * error);
    expect(error).toBeLessThan(value / 5);
    await expect(page.locator(".many")).toContainText(words);
  }
});

test("every property of a text is answered, and a click picks one", async ({ page, site }) => {
  await page.goto(site.url + fragment(`${FERRY}"soon": Pmax=? [ F<=1 across ];\n"<b>": Rmax=? [ C<=1 ];\nS=? [ across ];`));
  const lines = page.getByRole("list", { name: "Properties" }).getByRole("button");
  await expect(lines).toHaveText([/soon: Pmax=\? \[ F<=1 across \].*probability 1/, /<b>: Rmax.*reward.* 5/, /S=\?.*long-run/]);
  await expect(lines.first()).toHaveAttribute("aria-current", "true");
  await lines.nth(1).click();
  await expect(status(page)).toContainText(/reward.* 5/);
  await expect(lines.nth(1)).toHaveAttribute("aria-current", "true");
  await expectAccessible(page);
  const result = JSON.parse(await downloaded(page, await exportOf(page, "JSON")));
  expect(result.value.lower).toBeCloseTo(5);
});

async function exportOf(page, label) {
  const menu = page.getByRole("group", { name: "Export" });
  await menu.getByLabel("Export as").selectOption(label);
  return button(menu, "Download");
}

test("a property without a value says what would give it one, or yields to the next", async ({ page, site }) => {
  const text = "game module m x : [0..2]; [a] x = 0 -> (x' = 1); [a] x = 0 -> (x' = 2); endmodule\nPmin=? [ F x = 1 ];";
  await page.goto(site.url + fragment(text));
  await expect(status(page)).toContainText("turn on “Random opponent”");
  await page.goto(`${site.url}?random-opponent${fragment(text)}`);
  await expect(status(page)).toContainText("is 0.5");
  await page.goto(site.url + fragment(`${text}\nPmax>=1 [ F x > 0 ];`));
  await expect(status(page)).toContainText("Player 1 wins with probability 1");
  await expect(page.getByRole("list", { name: "Properties" }).locator("[aria-current]")).toContainText("Pmax>=1");
});

test("a hidden verdict keeps the value, the worths and the other answers to itself", async ({ page, site, host }) => {
  for (const view of ["tabs", "solution", "board", "exercise", "controller"]) {
    const game = await lecture({ page, site, host }, `<alpaga-game view="${view}" verdict="false">${DISCOUNTED};\nRmax=? [ C&lt;=3 ];</alpaga-game>`);
    await expect.poll(() => heard(page, "solved")).not.toEqual([]);
    await expect(status(game)).toHaveText("What is her greatest expected discounted reward?");
    await expect(board(game)).toBeVisible();
    expect(await game.locator(".alpaga").innerHTML(), view).not.toMatch(/19\.3|26\.[56]|2\.72|controller|checked|worth|bounds/i);
  }
  const [result] = await heard(page, "solved");
  expect(result.value.lower).toBeCloseTo(19.37, 1);
  expect(result.properties).toHaveLength(2);
});

test("the JavaScript API gives the value, and plays for it", async ({ page, site }) => {
  await page.goto(site.url);
  const { result, states } = await page.evaluate(async ([url, text]) => {
    const { solve, simulate } = await import(url);
    const play = await simulate(text, { seed: 1 });
    const states = [play.state.measured];
    while (!states.at(-1).over) states.push((play.observe(), play.state.measured));
    return { result: [await solve(text), play.result], states };
  }, [`${site.url}embed.js`, `${TIGER}Rmax=? [ C<=2 ];\nRmax=? [ C<=3 ];`]);
  for (const { value } of result) expect([value.lower, value.upper]).toEqual([expect.closeTo(-2), expect.closeTo(-2)]);
  expect(result[0].properties).toHaveLength(2);
  expect(states.map((state) => state.reward)).toEqual([0, -1, -2]);
  expect(states[1].belief.toSorted()).toEqual([expect.closeTo(0.15), expect.closeTo(0.85)]);
});

test("the API's summary lists all properties, as the command's does", async ({ page, site }) => {
  const text = "mdp module m x : [0..1]; [a] true -> 0.5 : (x' = 1) + 0.5 : true; endmodule\nPmax=? [ F<=1 x = 1 ]\nPmax=? [ F<=2 x = 1 ]\n";
  await page.goto(site.url);
  const summary = await page.evaluate(async ([url, text]) => (await import(url)).exportAs(text, "summary"), [`${site.url}embed.js`, text]);
  expect(summary).toMatch(/\nAll properties:\n.*\n.* 0\.500\n.*\n.* 0\.750\n/);
});
