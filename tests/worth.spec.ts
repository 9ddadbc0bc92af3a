import { button, downloaded, expect, expectAccessible, fragment, gameText, lecture, status, test } from "./support";

/** She calls a coin after a glance that is right with probability P. */
const COIN = `pomdp
const double P = 0.8;
const int FINE = 10;
observables step, glance endobservables
module table
  coin : [0..1] init any;
  step : [0..2];
  glance : [0..1];
  called : [0..2] init 2;
  [look] step = 0 -> P : (glance' = coin) & (step' = 1) + 1 - P : (glance' = 1 - coin) & (step' = 1);
  for side in 0..1 [call(side)] step = 1 -> (called' = side) & (step' = 2);
endmodule
label "right" = called = coin;
label "over" = step = 2;
rewards "fine" for side in 0..1 [call(side)] coin != side : FINE; endrewards
`;
const WINS = `${COIN}objective Pmax=? [ F "right" ];\n`;
const COST = `${COIN}objective Rmin=? [ F "over" ];\n`;
const DOORS = `discount: 0.5
values: reward
states: tiger-left tiger-right
actions: west east
observations: hum
T: *
uniform
O: *
uniform
R: west : tiger-left : * : * 4
R: east : tiger-right : * : * 4
`;
const DRN = `@type: MDP
@parameters

@reward_models
time
@nr_states
2
@model
state 0 [1] init
  action go [0]
    0 : 0.5
    1 : 0.5
state 1 [0] lit
  action go [0]
    1 : 1
`;
const row = (scope) => scope.getByRole("list", { name: "Verdicts" }).getByRole("button");
const menu = (scope, name) => scope.getByRole("combobox", { name, exact: true });
const worth = (scope) => scope.getByRole("table", { name: "What each sensor is worth" });
const sensor = (scope, name) => worth(scope).getByRole("row", { name: new RegExp(`^${name} `) }).getByRole("cell");

test("Compare plots a probability over a real constant, and opens an instance", async ({ page, site }) => {
  await page.goto(`${site.url}?const=P%3D0.6:0.1:1${fragment(WINS)}`);
  await expect(row(page)).toHaveText(["0.6 0.600", "0.7 0.700", "0.8 0.800", "0.9 0.900", "1.0 1"]);
  const points = page.getByRole("img", { name: "A plot of the value over P" }).locator("circle");
  expect(await points.evaluateAll((all) => all.map((point) => Math.round(parseFloat(point.getAttribute("cy")))))).toEqual([100, 75, 50, 25, 0]);
  await expectAccessible(page);
  expect(await downloaded(page, button(page, "Download CSV"))).toMatch(/^P,verdict,lower,upper,states/);
  await button(page, "P = 0.9: 0.900").click();
  await expect(status(page)).toContainText("She wins with probability 0.900");
});

test("Compare shades a grid of costs, and tells no win", async ({ page, site }) => {
  await page.goto(`${site.url}?const=P%3D0.6:0.2:0.8,FINE%3D10:10:20${fragment(COST)}`);
  const cells = page.getByRole("table", { name: "Verdicts" }).getByRole("button");
  await expect(cells).toHaveText(["4.000", "8.000", "2.000", "4.000"]);
  await expect(cells).toHaveClass([/shade-2/, /shade-7/, /shade-0/, /shade-2/]);
  await expect(cells.nth(1)).toHaveAccessibleName("P = 0.6, FINE = 20: 8.000");
  await expect(page.locator(".study")).toContainText("Her least expected cost (fine)");
  await expect(page.locator(".study")).not.toContainText(/win|lose|✓/);
  await expectAccessible(page);
});

test("Compare tells where a threshold holds", async ({ page, site }) => {
  await page.goto(`${site.url}?const=P%3D0.6:0.2:0.8${fragment(WINS.replace("=?", ">=0.7"))}`);
  await expect(row(page)).toHaveText(["0.6 ✗0.600", "0.8 ✓0.800"]);
  await expect(row(page).first()).toHaveAccessibleName("P = 0.6: false, 0.600");
});

test("Sensors says what each is worth, and follows the eyes", async ({ page, site }) => {
  await page.goto(site.url + fragment(WINS));
  await button(page, "Sensors").click();
  await expect(sensor(page, "glance seen")).toHaveText(["0.500", "0.800", "0.300"]);
  await expect(sensor(page, "coin hidden")).toHaveText(["0.800", "1", "0.200"]);
  await expect(page.locator(".study")).toContainText("For probability 1: She would win if she also saw this");
  await expectAccessible(page);
  await button(page.getByRole("group", { name: "What she sees" }), "glance").click();
  await expect(sensor(page, "coin hidden")).toHaveText(["0.500", "1", "0.500"]);
});

test("the menus ask for a reward or a probability, and keep the property through an edit", async ({ page, site }) => {
  const written = async (objective) => expect.poll(() => gameText(page)).toBe(`${COIN}\nobjective ${objective};\n`);
  await page.goto(site.url + fragment(COIN));
  await menu(page, "Question").selectOption("How low can she keep “fine”?");
  await expect(menu(page, "Counted")).toBeVisible();
  await menu(page, "Objective").selectOption("over");
  await expect(status(page)).toContainText("Her least expected cost (fine) is 2.000");
  await menu(page, "Counted").selectOption("for ever, discounted");
  await page.getByRole("textbox", { name: "Discount" }).fill("0.5");
  await page.keyboard.press("Enter");
  await expect(status(page)).toContainText("Her least expected discounted cost (fine) is 1.000");
  await expect(page.locator(".question .goal")).toHaveText('Her goal is R{"fine"}min=? [ Cdiscount=0.5 ]');
  await expectAccessible(page);
  await menu(page, "Counted").selectOption("for some moves");
  await written('R{"fine"}min=? [ C<=10 ]');
  await expect(page.locator(".question .goal")).toContainText("C<=10");
  await menu(page, "Counted").selectOption("for ever, discounted");
  await written('R{"fine"}min=? [ Cdiscount=0.5 ]');
  await expect(page.locator(".question .goal")).toContainText("Cdiscount=0.5");
  await menu(page, "Question").selectOption("How likely is she to win?");
  await menu(page, "Objective").selectOption("right");
  await expect(status(page)).toContainText("She wins with probability 0.800");
  await menu(page, "On the way").selectOption("avoid over");
  await written('Pmax=? [ !"over" U "right" ]');
  await menu(page, "Question").selectOption("Can she win for sure?");
  await written('sure !"over" U "right"');
  await expect(status(page)).toContainText("cannot force a win");
});

test("a property that she minimises is shown as it is written", async ({ page, site }) => {
  await page.goto(site.url + fragment(WINS.replace("Pmax", "Pmin")));
  await page.getByText("Her goal is").click();
  await expect(menu(page, "She must not")).toHaveValue("reach it");
  await menu(page, "Objective").selectOption("over");
  await expect(page.locator(".question .goal")).toHaveText('Her goal is Pmin=? [ F "over" ]');
});

test("a .pomdp file has menus and the worth of its sensors, and no eye", async ({ page, site }) => {
  await page.goto(site.url + fragment(DOORS));
  await button(page, "Sensors").click();
  await expect(sensor(page, "state hidden")).toHaveText(["4.000", "8.000", "4.000"]);
  await expect(page.getByRole("group", { name: "What she sees" })).toHaveCount(0);
  await expect(button(page, "Compare")).toHaveCount(0);
  await page.getByText("Her goal is").click();
  await expect(page.getByRole("textbox", { name: "Discount" })).toHaveValue("0.5");
  await menu(page, "Question").selectOption("Can she win with probability 1?");
  await menu(page, "Objective").selectOption("state = tiger-left");
  await expect(status(page)).toContainText("Player 1 wins with probability 1");
  expect(await gameText(page)).toBe(`${DOORS}\nobjective almost F state = "tiger-left";\n`);
});

test("a DRN file gets its objective from the menus", async ({ page, site }) => {
  await page.goto(site.url + fragment(DRN));
  await expect(status(page)).toContainText("The model needs an objective");
  await menu(page, "Question").selectOption("How low can she keep “time”?");
  await expect(menu(page, "Counted")).toBeVisible();
  await menu(page, "Objective").selectOption("lit");
  await expect(status(page)).toContainText("Her least expected cost (time) is 2.000");
});

test("the tiger's ears are worth something, and the rover comes near to certainty", async ({ page, site }) => {
  await page.goto(`${site.url}?example=tiger`);
  await button(page, "Sensors").click();
  await expect(sensor(page, "growl seen").first()).toHaveText(/^-10\.0+$/);
  await expect(sensor(page, "tiger hidden").nth(1)).toHaveText(/^200\.0+$/);
  await page.goto(`${site.url}?example=rover-false-alarms`);
  await expect(status(page)).toContainText(/She wins with probability between 0\.999\d* and 1/);
});

test("JavaScript gets the value of each instance, and the worth of its sensors", async ({ page, site, host }) => {
  await lecture({ page, site, host }, "");
  const instances = await page.evaluate(async ([url, text]) => {
    const { compare } = await import(url);
    return compare(text, { const: { P: "0.6:0.2:0.8" }, sensors: true });
  }, [`${site.url}embed.js`, COST]);
  expect(instances.map(({ value }) => value.upper.toFixed(3))).toEqual(["4.000", "2.000"]);
  expect(instances[1].sensorWorth[0]).toMatchObject({ name: "glance", seen: true, gain: { lower: expect.closeTo(3), upper: expect.closeTo(3) } });
});
