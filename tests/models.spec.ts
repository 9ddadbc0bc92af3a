import { alpaga, button, CART, clipboard, downloaded, editor, expect, expectAccessible, fragment, gameText, heard, lamps, lecture, LOSES } from "./support";
import { open, paste, status, test, WINS } from "./support";

const [ALMOST, NOT_ALMOST] = ["Player 1 wins with probability 1", "Player 1 cannot win with probability 1"];
const GIVEN = `${CART.replace("N;", "N = 4;").replace("FUEL;", "FUEL = 3;")}objective F "door";\n`;
const field = (scope, name) => scope.getByRole("spinbutton", { name, exact: true });
const menu = (scope, name) => scope.getByRole("combobox", { name, exact: true });

test("a pasted PRISM model reaches a verdict through the fields, which write into its text", async ({ page, site }) => {
  await page.goto(`${site.url}?example=doors`);
  await paste(page, CART);
  await expect(status(page)).toContainText("The model needs N, FUEL and an objective");
  await expect(page.getByRole("spinbutton")).toHaveCount(3);
  await expectAccessible(page);
  await field(page, "N").fill("4");
  await field(page, "FUEL").fill("3");
  await menu(page, "Objective").selectOption("door");
  await expect(status(page)).toHaveText(`${ALMOST} strategy checked`);
  await expect(page.getByText("4 states · 4 observations")).toBeVisible();
  await menu(page, "On the way").selectOption("keep running");
  await field(page, "SLIP").clear();
  await field(page, "SLIP").pressSequentially("0.05", { delay: 500 });
  await field(page, "FUEL").press("ArrowDown");
  await expect(status(page)).toHaveText(`${NOT_ALMOST} checked`);
  const written = CART.replace("N;", "N = 4;").replace("FUEL;", "FUEL = 2;").replace("0.25", "0.05");
  expect(await gameText(page)).toBe(`${written}\nobjective "running" U "door";\n`);
  await editor(page).press("ControlOrMeta+z");
  await expect(field(page, "FUEL")).toHaveValue("3");
  await page.reload();
  await expect(status(page)).toContainText(ALMOST);
  const [download] = await Promise.all([page.waitForEvent("download"), button(page.getByRole("navigation"), "Download").click()]);
  expect(download.suggestedFilename()).toBe("game.gim");
});

test("each aim of the menus is an objective that the model takes", async ({ page, site }) => {
  await page.goto(site.url + fragment(GIVEN.replace("objective", "objective sure").replace("= x = last;", '= x = last;\nobservable "door" = x = last;').replace(/label "door".*\n/, "")));
  await page.getByText("Her goal is").click();
  await menu(page, "On the way").selectOption("avoid arrived");
  for (const [aim, objective, verdict] of [
    ["reach it again and again", '(G !"arrived") & G F "door"', LOSES],
    ["come to stay in it", '(G !"arrived") & F G "door"', LOSES],
    ["never enter it", 'G !"door"', WINS],
    ["never leave it", 'G "door"', LOSES],
  ]) {
    await menu(page, "She must").selectOption(aim);
    await expect(status(page)).toHaveText(new RegExp(`^${verdict} (strategy )?checked`));
    expect(await gameText(page)).toContain(`objective sure ${objective};`);
    await expect(menu(page, "She must")).toHaveValue(aim);
  }
});

test("constants in the address hold until a field is used, and then move into the text", async ({ page, site }) => {
  await page.goto(`${site.url}?const=N%3D4,FUEL%3D2&objective=F+%22door%22${fragment(CART)}`);
  await expect(status(page)).toContainText(NOT_ALMOST);
  await button(page, "Share").click();
  await page.goto(await clipboard(page));
  await field(page, "FUEL").fill("3");
  await expect(status(page)).toContainText(ALMOST);
  expect(await gameText(page)).toBe(GIVEN.replace("objective", "\nobjective"));
  await expect(page.locator(".options summary")).toHaveText("Options");
});

test("what is typed wins over the constants of a link, and so does a pasted model", async ({ page, site }) => {
  const address = `${site.url}?const=N%3D7${fragment(GIVEN)}`;
  await page.goto(address);
  await expect(status(page)).toContainText(NOT_ALMOST);
  await editor(page).press("ControlOrMeta+End");
  await page.keyboard.type("// mine");
  await expect(page.locator(".overruled")).toContainText("N = 7");
  for (const key of ["ControlOrMeta+Home", "ArrowDown", "End", "ArrowLeft", "Backspace", "3"]) await page.keyboard.press(key);
  await expect(status(page)).toContainText(ALMOST);
  await expect(field(page, "N")).toHaveValue("3");
  await expect(page.locator(".overruled")).toHaveCount(0);
  await page.goto(address);
  await expect(status(page)).toContainText(NOT_ALMOST);
  await paste(page, "game\nconst int N = 4;\nmodule m x : [0..N]; [up] x < N -> (x' = x + 1); endmodule\nobjective F x = N;");
  await expect(page.getByText(/^5 states/)).toBeVisible();
});

test("options stay with a game that gets its properties, and do not carry over to the next", async ({ page, site }) => {
  await page.goto(`${site.url}?win=sure&cpre=bdd&min-parity&const=FUEL%3D5${fragment(GIVEN)}`);
  await expect(status(page)).toContainText(LOSES);
  await open(page, "cart.props", 'Pmax=? [ F "arrived" ]');
  await expect(editor(page)).toContainText("Pmax");
  await expect(status(page)).toHaveText(`${LOSES} checked`);
  await expect(field(page, "FUEL")).toHaveValue("5");
  await gameText(page);
  await expect(page.getByRole("alert")).toContainText("not the options min-parity=true, const=FUEL=5, win=sure");
  await open(page, "loop.pg", "parity 1;\n0 1 0 1;\n1 2 0 0;\n");
  await expect(status(page)).toContainText(WINS);
  await expect(page.locator(".options summary")).toHaveText("Options");
});

test("an export that drops chance and the question says so in the menu and in the file", async ({ page, site }) => {
  await page.goto(`${site.url}?example=rover`);
  const exports = page.getByRole("group", { name: "Export" });
  await exports.getByLabel("Export as").selectOption("Game as .gii");
  await expect(exports).toContainText("holds neither chance nor the question");
  const file = await downloaded(page, button(exports, "Download"));
  expect(alpaga([.../solve it with:\n# +(.*)/.exec(file)[1].split(" "), "--json", "-"], file)).toContain('"initialWinning":true');
});

test("a table is typed as the page shows it, and outlasts an edit but not its game", async ({ page, site }) => {
  await page.goto(site.url + fragment(lamps("red, called")));
  await page.getByText("Check your own table").click();
  const box = page.getByLabel("A table as JSON");
  await expect(box).toHaveValue(/"red = 2, called = 2; coin ∈ \{0, 1\}, green = 2"/);
  const table = JSON.stringify([["look", "red = 2"], ["call(0)", ["coin = 0, red = 0"]], ["call(1)", "coin = 1, red ∈ {0, 1}"]].map(([action, cell]) => ({ rank: 1, action, cell })));
  await box.fill(table);
  await button(page, "Check the table").click();
  await expect(page.getByText("This table wins from INIT")).toBeVisible();
  await editor(page).press("ControlOrMeta+End");
  await page.keyboard.type("// mine");
  await expect(status(page)).toHaveText(`${WINS} strategy checked`);
  await expect(box).toHaveValue(table);
  await page.getByLabel("Filter by state").fill("coin = 1");
  await paste(page, GIVEN);
  await expect(box).toHaveValue(/"drive"/);
  await expect(page.getByLabel("Filter by state")).toHaveValue("");
  await expect(page.getByText(/This table|Not checked/)).toHaveCount(0);
});

test("a model opens together with its properties, or is given them later", async ({ page, site }) => {
  const files = { "cart.nm": GIVEN.replace(/objective.*\n/, ""), "cart.props": 'R{"time"}min=? [ F "door" ]\nPmax=? [ F "door" ]\n' };
  await page.goto(`${site.url}?example=doors`);
  await open(page, "cart.props", files["cart.props"]);
  await expect(page.getByRole("alert")).toContainText("properties belong to a model");
  const dataTransfer = await page.evaluateHandle((files) => {
    const transfer = new DataTransfer();
    for (const [name, content] of Object.entries(files).reverse()) transfer.items.add(new File([content], name));
    return transfer;
  }, files);
  await editor(page).dispatchEvent("drop", { dataTransfer });
  await expect(status(page)).toContainText("She wins with probability 1");
  await expect(page.getByRole("list", { name: "Properties" }).getByRole("listitem")).toHaveText([/Refused: .*no rewards/, /probability 1$/]);
  await expect(page.getByLabel("Name of the game")).toHaveValue("cart");
  await open(page, "other.props", 'Pmax=? [ false U "door" ]');
  await expect(status(page)).toHaveText("She wins with probability 0 checked");
  await expect(page.getByText("No strategy wins with probability 1.")).toBeVisible();
});

test("the editor colours, describes, completes, mends and formats a model", async ({ page, site }) => {
  await page.goto(site.url + fragment(GIVEN.replace("(x' = x + 1)", "(x = x + 1)")));
  await expect(page.locator(".token-keyword").first()).toHaveText("pomdp");
  await page.getByRole("list", { name: "Problems" }).getByRole("button").last().click();
  await expect(status(page)).toContainText(ALMOST);
  await page.locator(".token-state", { hasText: "fuel" }).first().hover();
  await expect(page.getByRole("tooltip")).toContainText("0..3");
  await editor(page).press("ControlOrMeta+End");
  await page.keyboard.type("formula   low=fu");
  await page.getByRole("listbox").getByRole("option", { name: "fuel" }).first().click();
  await page.keyboard.type("<1;");
  await button(page, "Format").click();
  await expect.poll(() => gameText(page)).toBe(alpaga(["-o", "formatted", "-"], `${GIVEN}formula   low=fuel<1;`));
});

test("the editor takes keys while a large model is built, and runaway models are refused", async ({ page, site }) => {
  const counter = (bound, guard = "true") => `mdp\nmodule m\n x : [0..${bound}];\n [up] x < ${bound} & ${guard} -> (x' = x + 1);\nendmodule\nobjective G true;\n`;
  // Each state is slow to expand, so there is time to type.
  await page.goto(site.url + fragment(counter(900_000, `(${Array.from({ length: 3000 }, (_, index) => `mod(x, 7) = ${index + 7}`).join("|")} | x >= 0)`)));
  await expect(status(page)).toContainText("Building the game…");
  await editor(page).pressSequentially("// typed");
  await expect(editor(page)).toContainText("// typed");
  const doubling = Array.from({ length: 60 }, (_, index) => `formula f${index + 1} = f${index} + f${index};`).join("\n");
  for (const text of [
    `${counter(3, "f60 > 0")}formula f0 = x;\n${doubling}`,
    counter(3, `${"(".repeat(1e5)}true${")".repeat(1e5)}`),
    counter(3).replace("[up]", "for i in 1..1000000000 [up]"),
    counter(2e9),
  ]) {
    await open(page, "small.gim", counter(3));
    await expect(status(page)).toContainText(WINS);
    await open(page, "runaway.gim", text);
    await expect(status(page)).toContainText("The game is too large");
    await expect(page.getByRole("list", { name: "Problems" })).toContainText("limit");
  }
});

test("a sure loss that tossing coins would win says so, and the button switches", async ({ page, site }) => {
  const pennies = "ALPHABET: h, t\nSTATES: H, T, won\nINIT: H, T\nSAFE: H, T, won\nTARGET: won\nTRANS:\nH won h\nT won t\nH H t\nH T t\nT H h\nT T h\nOBS:\nH T : 1\nwon : 1";
  await page.goto(site.url + fragment(pennies));
  await expect(status(page)).toHaveText(`${LOSES} checked`);
  await expect(page.getByText("by tossing coins she wins")).toBeVisible();
  await button(page, "Solve for probability 1").click();
  await expect(status(page)).toHaveText(`${ALMOST} strategy checked`);
  await expect(page).toHaveURL(/\?win=almost#/);
  await expect(page.getByText("She cannot win surely: unless she tosses coins")).toBeVisible();
  await expect(page.getByText(/(antichain|explicit) engine ·/)).toBeVisible();
  // In a model the switch is written into the text.
  await open(page, "cart.gim", GIVEN.replace("0.25", "0"));
  await expect(page.getByText("She can also win surely")).toBeVisible();
  await button(page, "Solve for a sure win").click();
  await expect(status(page)).toHaveText(`${WINS} strategy checked`);
  await expect(editor(page)).toContainText('objective sure F "door";');
});

test("New starts a won game in either language, with no warning", async ({ page, site }) => {
  await page.goto(`${site.url}?example=three-states`);
  for (const [name, comment] of [[/^A model/, "// A robot"], [/^A list of states/, "# A lamp"]]) {
    await button(page, "New").click();
    await page.getByRole("button", { name }).click();
    await expect(editor(page)).toContainText(comment);
    await expect(status(page)).toHaveText(`${WINS} strategy checked`);
    await expect(page.locator(".problems")).toHaveCount(0);
  }
  await button(page, "Guide").click();
  for (const sample of await page.getByRole("dialog").locator("pre").allTextContents()) expect(alpaga(["-"], sample)).toContain("The initial set is");
});

test("the element and the Embed dialog take a model's constants", async ({ page, site, host }) => {
  await page.goto(site.url + fragment(GIVEN));
  await button(page, "Embed").click();
  await field(page.getByRole("dialog"), "FUEL").fill("2");
  await expect(status(page.frameLocator("iframe"))).toContainText(NOT_ALMOST);
  const snippet = await page.getByLabel("Element, for").inputValue();
  expect(snippet).toContain('<alpaga-game const="FUEL=2">');
  const game = await lecture({ page, site, host }, snippet);
  await expect(status(game)).toContainText(NOT_ALMOST);
  await game.evaluate((element) => element.setAttribute("objective", 'G !"door"'));
  await expect(status(game)).toContainText(ALMOST);
  expect((await heard(page, "solved"))[0]).toMatchObject({ winning: "almost", states: 3, observations: 3 });
});

test("the API solves a model as the command does, and its shield follows what she sees", async ({ page, site, host }) => {
  await lecture({ page, site, host }, "");
  const found = await page.evaluate(async ([url, cart, lamps]) => {
    const { check, shield, solve } = await import(url);
    const options = { const: { N: 4, FUEL: 3 }, objective: 'F "door"' };
    const result = await solve(cart, options);
    const guard = await shield(lamps);
    const thrown = (work) => Promise.resolve().then(work).catch((error) => error.code);
    const steps = [guard.allowed, guard.knowledge.length, await thrown(() => guard.step("look", { red: 2 })), guard.step("look", { red: 1 }), guard.action, guard.step("call(1)", "target"), guard.won];
    guard.reset();
    return {
      result,
      checks: [(await check(cart, result, options)).wins, (await check(cart, [], options)).wins],
      steps: [...steps, guard.allowed],
      missing: await solve(cart).catch((error) => error.diagnostics.map((notice) => notice.message).join()),
      lost: await thrown(() => shield(cart, { ...options, const: "N=4,FUEL=2" })),
    };
  }, [`${site.url}embed.js`, CART, lamps("red")]);
  expect(found).toEqual({
    result: { ...JSON.parse(alpaga(["--json", "--const", "N=4,FUEL=3", "--objective", 'F "door"', "-"], CART)), timesMs: expect.any(Object) },
    checks: [true, false],
    steps: [["look"], 2, "invalid", ["look", "call(1)"], "call(1)", [], true, ["look"]],
    missing: expect.stringContaining("FUEL"),
    lost: "invalid",
  });
});
