import { alpaga, button, CART, downloaded, editor, expect, expectAccessible, fragment, gameText, lamps, lecture, LOSES, paste, status, test, WINS } from "./support";

const MODEL = `${CART.replace("N;", "N = 3;").replace("FUEL;", "FUEL = 3;")}objective F "door";\n`;
const row = (scope) => scope.getByRole("list", { name: "Verdicts" }).getByRole("button");
const sets = (scope) => scope.getByRole("list", { name: "Minimal sets" }).getByRole("button");
const eye = (scope, name) => button(scope.getByRole("group", { name: "What she sees" }), name);

test("Compare gives a row and a grid of verdicts, with reasons, and opens an instance", async ({ page, site }) => {
  await page.goto(site.url + fragment(MODEL));
  await button(page, "Compare").click();
  await expect(row(page)).toHaveText(["1 ✓wins", "2 ✓wins", "3 ✓wins", "4 ✓wins", "5 ✗no progress"]);
  await row(page).last().hover();
  await expect(page.locator(".because")).toHaveText('N = 5: Whatever she does, she may fail to reach "door".');
  await page.getByLabel("Range of N").fill("0:2:4");
  await page.getByRole("combobox", { name: "Against" }).selectOption("FUEL");
  await page.getByLabel("Range of N").blur();
  const grid = page.getByRole("table", { name: "Verdicts" }).locator("tbody tr");
  await expect(grid).toHaveText(["0!!!!!", "2✓✓✓✓✓", "4✗✗✓✓✓"]);
  await expectAccessible(page);
  await page.getByRole("button", { name: "N = 4, FUEL = 2: loses" }).click();
  await expect(status(page)).toContainText("cannot win");
  await expect(page.locator(".study [aria-current]")).toHaveAccessibleName(/^N = 4, FUEL = 2/);
  expect(await gameText(page)).toBe(MODEL.replace("N = 3", "N = 4").replace("FUEL = 3", "FUEL = 2"));
  await page.getByLabel("Range of N").fill("2..4");
  await page.keyboard.press("Enter");
  await expect(grid).toHaveText([/^2/, /^3/, /^4/]);
  for (const [label, kind] of [["CSV", "csv"], ["LaTeX", "latex"]]) {
    expect(await downloaded(page, button(page, `Download ${label}`))).toBe(alpaga(["--const", "N=2..4,FUEL=1..5", "-o", kind, "-"], MODEL));
  }
  // It follows the other constants.
  await page.getByRole("spinbutton", { name: "SLIP" }).fill("1");
  await expect(grid).toHaveText(["2✗✗✗✗✗", "3✗✗✗✗✗", "4✗✗✗✗✗"]);
  await page.getByLabel("Range of N").fill("4..2");
  await page.keyboard.press("Enter");
  await expect(page.getByText("ends before it starts")).toBeVisible();
});

test("Compare takes the constant of a model that is pasted over another", async ({ page, site }) => {
  await page.goto(site.url + fragment(MODEL));
  await button(page, "Compare").click();
  await expect(row(page)).toHaveCount(5);
  await paste(page, MODEL.replace(/\bN\b/g, "LENGTH"));
  await expect(page.getByLabel("Range of LENGTH")).toHaveValue("1..5");
  await expect(row(page).first()).toContainText("wins");
});

test("a long comparison is stopped, and its workers with it", async ({ page, site }) => {
  await page.goto(`${site.url}?const=FUEL%3D900000,N%3D2:4000:900000${fragment(MODEL)}`);
  await expect(row(page).first()).toContainText("wins");
  await button(page, "Stop").click();
  await expect(button(page, "Start again")).toBeVisible();
  await expect(row(page).last()).toContainText("not solved");
  // One may be idle, and one keeps the shown result.
  await expect.poll(() => page.workers().filter((worker) => worker.url().includes("worker-")).length).toBeLessThan(3);
});

test("mutual exclusion opens with the paper's table", async ({ page, site }) => {
  await page.goto(`${site.url}?example=mutual-exclusion`);
  await expect(row(page)).toHaveText([...[1, 2, 3, 4, 5, 6, 7].map((guard) => `C${guard} ✗${[3, 6, 7].includes(guard) ? "unsafe" : "no progress"}`), "C8 ✓wins"]);
  await expect(page.locator(".because .loss")).toHaveText([/^C1, C2, C4, C5 .*whenever left = raise holds/, /^C3, C6, C7 .*left = crit & right = crit never holds/]);
  // The lost play shows what the table says.
  await row(page).first().click();
  await expect(status(page)).toContainText(LOSES);
  await expect(row(page).first()).toHaveAttribute("aria-current", "true");
  await expect(page.locator(".reason")).toContainText("the guarantee G ((left = raise) => (F (left = crit))) fails");
  await expect(page.getByText("Look for:")).toBeVisible();
  await row(page).nth(2).click();
  await expect(page.locator(".reason")).toContainText("the guarantee G !(left = crit & right = crit) is broken");
});

test("the element and the API compare", async ({ page, site, host }) => {
  host.pages.set("cart.gim", MODEL);
  const game = await lecture({ page, site, host }, `<alpaga-game src="cart.gim" view="compare" const="FUEL=1..3"></alpaga-game>`);
  await expect(row(game)).toHaveText([/^1 ✗/, /^2 ✓/, /^3 ✓/]);
  await expect(game.getByRole("tablist")).toHaveCount(0);
  await row(game).last().click();
  await expect(status(game)).toContainText(WINS);
  await expect(game.getByRole("tablist")).toBeVisible();
  await expect(row(game)).toHaveCount(3);
  const found = await page.evaluate(async ([url, model]) => {
    const { compare } = await import(url);
    const [heard, controller] = [[], new AbortController()];
    return {
      instances: await compare(model, { const: { N: "0:2:4", FUEL: 2 }, onResult: (instance, index) => heard.push([index, instance.constants.N]) }),
      heard: heard.sort(),
      aborted: await compare(model, { const: "N=2..90000", signal: controller.signal, onResult: () => controller.abort() }).catch((error) => error.name),
      wrong: await compare(model, { const: "N=3..1" }).catch((error) => error.code),
    };
  }, [`${site.url}embed.js`, MODEL]);
  expect(found).toMatchObject({
    instances: [{ constants: { N: 0, FUEL: 2 }, error: { code: "invalid" } }, { constants: { N: 2 }, initialWinning: true }, { initialWinning: false }],
    heard: [[0, 0], [1, 2], [2, 4]],
    aborted: "AbortError",
    wrong: "invalid",
  });
});

test("an eye edits the text and solves again, and a minimal set is one click", async ({ page, site }) => {
  await page.goto(site.url + fragment(lamps("red, green, called")));
  await button(page, "Sensors").click();
  await expect(sets(page)).toHaveText(["See only green", "See only red"]);
  await expectAccessible(page);
  await sets(page).last().click();
  await expect(editor(page)).toContainText("observables red endobservables");
  await expect(status(page)).toHaveText(`${WINS} strategy checked`);
  await eye(page, "red").click();
  await expect(status(page)).toContainText(LOSES);
  await expect(eye(page, "red")).toHaveAttribute("aria-pressed", "false");
  await expect(sets(page)).toHaveText(["Also see coin", "Also see green", "Also see red"]);
  await sets(page).first().click();
  await expect(status(page)).toContainText(WINS);
  await expect(eye(page, "coin")).toHaveAttribute("aria-pressed", "true");
});

test("a minimal set adds no observable, and a named observable is shut and opened", async ({ page, site }) => {
  const clock = `game\nobservables x endobservables\nobservable "odd" = mod(x, 2) = 1;\nmodule m\n x : [0..2];\n [tick] true -> (x' = mod(x + 1, 3));\nendmodule\nobjective G F x = 0;\n`;
  await page.goto(`${site.url}?sensors${fragment(clock)}`);
  for (const isOpen of ["false", "true"]) {
    await eye(page, "odd").click();
    await expect(eye(page, "odd")).toHaveAttribute("aria-pressed", isOpen);
  }
  expect(await gameText(page)).toBe(clock);
  await button(page, "See nothing").click();
  await expect(status(page)).toHaveText(`${WINS} strategy checked`);
  await expect(eye(page, "x")).toHaveAttribute("aria-pressed", "false");
  await expect(page.locator(".aim")).toContainText("sees nothing");
});

test("any eye of the cat can be shut, and a minimal set can be undone", async ({ page, site }) => {
  await page.goto(`${site.url}?example=cat&sensors`);
  const text = await gameText(page);
  await button(page, "See only meow").click();
  await expect(eye(page, "found")).toHaveAttribute("aria-pressed", "false");
  await expect(status(page)).toHaveText(`${WINS} strategy checked`);
  await editor(page).press("ControlOrMeta+z");
  await expect(eye(page, "found")).toHaveAttribute("aria-pressed", "true");
  expect(await gameText(page)).toBe(text);
  await eye(page, "meow").click();
  await expect(status(page)).toHaveText(`${LOSES} checked`);
});

test("a named observable that was shut is offered again", async ({ page, site }) => {
  await page.goto(`${site.url}?sensors${fragment(`${lamps("called")}observable "glow" = red = 1;\n`)}`);
  await eye(page, "glow").click();
  await button(page, "Also see glow").click();
  await expect(status(page)).toHaveText(`${WINS} strategy checked`);
  await expect(eye(page, "glow")).toHaveAttribute("aria-pressed", "true");
});

for (const width of [1360, 900, 375]) {
  test(`the grid stays where it is, and gives the reason of the cell in use, at ${width} px`, async ({ page, site }) => {
    await page.setViewportSize({ width, height: 1100 });
    await page.goto(`${site.url}?const=N%3D0:2:4,FUEL%3D1..4${fragment(MODEL)}`);
    await expect(button(page, "Download CSV")).toBeVisible();
    const [grid, cell] = [page.getByRole("table", { name: "Verdicts" }), (name) => page.getByRole("button", { name: `${name}:` })];
    const place = await grid.boundingBox();
    for (const [name, verdict] of [["N = 2, FUEL = 2", /wins with .* checked/], ["N = 4, FUEL = 2", /cannot win .* checked/], ["N = 0, FUEL = 2", /error/]]) {
      await cell(name).click();
      await expect(status(page)).toHaveText(verdict);
      expect(await grid.boundingBox()).toEqual(place);
      await expect(page.locator(".because")).toContainText(name);
    }
    await page.keyboard.press("Tab");
    await page.keyboard.press("Enter");
    await expect(cell("N = 0, FUEL = 3")).toHaveAttribute("aria-current", "true");
    await expect(page.locator(".because")).toContainText("N = 0, FUEL = 3");
    expect(await grid.boundingBox()).toEqual(place);
  });
}
