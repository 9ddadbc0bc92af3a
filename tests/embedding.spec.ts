import { alpaga, button, choices, DOORS, editor, expect, family, fragment, history, LOSES, LOST } from "./support";
import { heard, lecture, paste, rows, status, tab, test, WINS } from "./support";

const HOSTILE = `html { font-size: 40px } * { color: red !important; font-family: cursive !important; letter-spacing: 9px; text-transform: uppercase; --ink: lime }
  button, table, div, p { display: none !important } alpaga-game { --alpaga-accent: rgb(1, 2, 3) }`;

const set = (element, name, value) => element.evaluate((element, [name, value]) => element.setAttribute(name, value), [name, value]);
const loads = (site, part) => site.requests.filter((name) => name.includes(part)).length;

test("a game comes from text, src or example, and loads only what it shows", async ({ page, site, host }) => {
  host.pages.set("week3.gii", Buffer.from(`\ufeff${LOST}`, "utf16le"));
  const games = await lecture({ page, site, host }, `<alpaga-game view="solution">${DOORS}</alpaga-game><alpaga-game src="week3.gii"></alpaga-game><alpaga-game example="mutex"></alpaga-game>`);
  for (const [index, verdict] of [WINS, LOSES, WINS].entries()) {
    await games.nth(index).scrollIntoViewIfNeeded();
    await expect(status(games.nth(index))).toContainText(verdict);
  }
  expect(await heard(page, "solved")).toContainEqual({ ...JSON.parse(alpaga(["--json", "-"], DOORS)), timesMs: expect.any(Object) });
  expect([loads(site, "editor"), loads(site, "graphviz"), loads(site, ".wasm")]).toEqual([0, 0, 1]);
  expect(await games.first().getByRole("link").getAttribute("href")).toContain(`${site.url}#game=`);
});

test("the editor and the graph work under the policy and hostile CSS, and take nothing from the host", async ({ page, site, host }) => {
  const game = await lecture({ page, site, host }, `<input autofocus><h2>Host</h2><alpaga-game view="all" example="doors"></alpaga-game>`, HOSTILE);
  await expect(game.locator(".canvas .state")).toHaveCount(6);
  await expect(editor(game)).toBeVisible();
  for (const [property, value] of [["color", "rgb(32, 36, 43)"], ["letter-spacing", "normal"], ["text-transform", "none"], ["font-size", "15px"]]) {
    await expect(status(game)).toHaveCSS(property, value);
  }
  await expect(button(game, "Solve")).toHaveCSS("background-color", "rgb(1, 2, 3)");
  await expect(page.locator("body > h2")).toHaveCSS("font-size", "60px");
  await expect(page.locator("body > input")).toBeFocused();
  expect(await page.evaluate(() => [scrollY, location.href, localStorage.length, sessionStorage.length, document.styleSheets.length])).toEqual([0, host.url, 0, 0, 1]);
  await paste(page, LOST, game);
  await page.evaluate(() => document.addEventListener("keydown", (event) => window.heard.push(["key", event.key])));
  await page.keyboard.press("ArrowRight");
  await expect(status(game)).toHaveText(`${LOSES} checked`);
  await button(game, "Solve").press("PageDown");
  expect(await heard(page, "key")).toEqual(["PageDown"]);
  expect(await heard(page, "securitypolicyviolation")).toEqual([]);
});

test("changing an attribute takes effect", async ({ page, site, host }) => {
  const game = await lecture({ page, site, host }, `<alpaga-game example="doors"></alpaga-game>`);
  await expect(rows(game)).toHaveCount(4);
  await set(game, "simplify", "false");
  await expect(rows(game)).toHaveCount(6);
  await tab(game, "Play");
  await button(game, "Be Player 2").click();
  await set(game, "view", "exercise");
  await expect(game.getByRole("group", { name: "Your action" })).toBeVisible();
  await set(game, "theme", "dark");
  await expect(game.locator(".alpaga")).toHaveCSS("background-color", "rgb(23, 25, 29)");
  for (const [view, text] of [["play", "Round 1"], ["graph", "A dashed box"], ["controller", "by a machine with"], ["check", "A table as JSON"], ["algorithm", "Step 1 of"], ["wrong", "view is one of"], ["all", "ALPHABET"]]) {
    await set(game, "view", view);
    await expect(game.locator(".alpaga")).toContainText(text);
  }
  await set(game, "readonly", "");
  await expect(editor(game)).toHaveAttribute("aria-readonly", "true");
  await set(game, "example", "coins");
  await set(game, "view", "why");
  await expect(game.getByText("Why she loses")).toBeVisible();
});

test("an exercise hides the solution, and fires its outcome", async ({ page, site, host }) => {
  const game = await lecture({ page, site, host }, `<alpaga-game example="fox" view="exercise"></alpaga-game>`);
  await button(game, "Hint").click();
  for (const hole of [2, 3, 4, 2, 3, 4]) await button(game, `look${hole}`).click();
  await expect(game.getByText("Target reached")).toBeVisible();
  await expect(game.getByRole("table").or(game.getByText("Be Player 2"))).toHaveCount(0);
  expect(await heard(page, "outcome")).toEqual([{ role: "player1", won: true, outcome: "target", rounds: 7, mistake: null, hints: 1 }]);
});

test("a moved element keeps its play, and a removed one its edits", async ({ page, site, host }) => {
  const game = await lecture({ page, site, host }, `<section></section><alpaga-game view="all" example="doors"></alpaga-game>`);
  await tab(game, "Play");
  await choices(game).first().click();
  const element = await game.elementHandle();
  await element.evaluate((element) => document.querySelector("section").append(element));
  await expect(history(game)).toHaveCount(2);
  await paste(page, LOST, game);
  await element.evaluate((element) => element.remove());
  await expect.poll(() => element.evaluate((element) => element.shadowRoot.childElementCount)).toBe(0);
  await element.evaluate((element) => document.body.append(element));
  await expect(status(game)).toHaveText(`${LOSES} checked`);
});

test("twenty games share workers, start in view, pass slow and broken ones, and free what they hold", async ({ page, site, host }) => {
  const slow = `<alpaga-game view="solution">${family("primes 9")}</alpaga-game>`.repeat(2);
  const broken = `<alpaga-game src="absent.gii"></alpaga-game><alpaga-game>INIT : x</alpaga-game>`;
  const games = await lecture({ page, site, host }, slow + broken + `<alpaga-game view="solution" example="doors"></alpaga-game>`.repeat(16));
  await expect(games.nth(2).getByRole("alert")).toContainText("Cannot load absent.gii: the server answered 404");
  await expect(games.nth(3).getByRole("list", { name: "Problems" })).toContainText("STATES is missing");
  await expect(status(games.last())).toHaveCount(0);
  for (let index = 4; index < 20; index++) {
    await games.nth(index).scrollIntoViewIfNeeded();
    await expect(status(games.nth(index))).toContainText("strategy checked");
  }
  await expect(status(games.first())).toHaveText("Solving…");
  expect(await heard(page, "failed")).toHaveLength(2);
  expect(loads(site, ".wasm")).toBe(1);
  // Two solve the slow games, one is idle, and one keeps all the results.
  await expect.poll(() => page.workers().length).toBe(4);
  await page.evaluate(() => document.body.replaceChildren());
  await expect.poll(() => page.workers().length).toBe(0);
});

test("the API solves, parses, checks, simulates, reports progress and cancels", async ({ page, site, host }) => {
  await lecture({ page, site, host }, "");
  const found = await page.evaluate(async ([url, doors, primes]) => {
    const { solve, parse, check, simulate } = await import(url);
    const failure = (promise) => promise.catch((error) => ({ isError: error instanceof Error, name: error.name, code: error.code, message: error.message, diagnostics: error.diagnostics }));
    const [result, controller, play] = [await solve(doors, { cpre: "bdd", simplify: undefined }), new AbortController(), await simulate(doors, { role: "player1" })];
    play.play("left");
    return {
      result,
      parsed: (await parse(new TextEncoder().encode(doors))).observations[0],
      checks: [(await check(doors, result)).wins, (await check(doors, [])).play],
      play: play.state,
      invalid: await failure(solve(doors.replace("INIT : catLeft", "INIT : catLfet"))),
      option: await failure(solve(doors, { cpre: "quantum" })),
      memory: await failure(solve(primes, { memory: 1 })),
      aborted: await failure(solve(primes, { signal: controller.signal, onProgress: ({ steps }) => steps > 0 && controller.abort() })),
      early: await failure(solve(doors, { signal: AbortSignal.abort() })),
    };
  }, [`${site.url}embed.js`, DOORS, family("primes 9")]);
  expect(found).toMatchObject({
    result: { format: 1, initialWinning: true, winningCells: [["catLeft", "catRight"], ["meowLeft"], ["meowRight"], ["found"]] },
    parsed: { states: ["catLeft", "catRight"], priority: 1 },
    checks: [true, expect.stringContaining("No row")],
    play: { outcome: "unsafe", mistake: 0 },
    invalid: { isError: true, code: "invalid", diagnostics: [{ line: 3, column: 8, message: expect.stringContaining("did you mean `catLeft`") }] },
    option: { code: "invalid" },
    memory: { code: "limit", diagnostics: [], message: expect.stringMatching(/budget of 1 MiB, after [\d,]+ steps/) },
    aborted: { name: "AbortError" },
    early: { name: "AbortError" },
  });
});

test("the frame works in a sandbox that allows scripts alone, with no CORS header, and tells its height", async ({ page, site, host }) => {
  const listener = `<script>onmessage = ({ data }) => { if (data.type === "alpaga:height") document.querySelector("iframe").height = data.height }</script>`;
  host.pages.set("index.html", `${listener}<iframe sandbox="allow-scripts" width="900" src="${site.url}?embed&view=all${fragment(DOORS)}"></iframe>`);
  await page.goto(host.url);
  const frame = page.frameLocator("iframe");
  await expect(status(frame)).toContainText(WINS);
  await expect(editor(frame)).toContainText("catLeft");
  await expect(frame.locator(".canvas .state")).toHaveCount(6);
  await expect(page.locator("iframe")).toHaveAttribute("height", String(Math.ceil((await frame.locator("#app").boundingBox()).height)));
});

test("both snippets of the Embed dialog work on another page", async ({ page, site, host }) => {
  const name = "</alpaga-game><b>&amp;";
  await page.goto(`${site.url}?cpre=bdd${fragment(DOORS.replaceAll("catLeft", name))}`);
  await button(page, "Embed").click();
  await page.getByRole("combobox", { name: "Show" }).selectOption("play");
  await expect(history(page.frameLocator("iframe"))).toContainText(name);
  const [element, frame] = [await page.getByLabel("Element, for").inputValue(), await page.getByLabel("Iframe, for").inputValue()];
  expect(element).toContain('<alpaga-game view="play" cpre="bdd">');
  site.headers["access-control-allow-origin"] = "*";
  host.pages.set("index.html", frame + element);
  await page.goto(host.url);
  await expect(history(page.frameLocator("iframe"))).toContainText(name);
  // The frame is tall enough for a phone, and an element starts only near the view.
  await page.locator("alpaga-game").evaluate((game) => game.scrollIntoView());
  await expect(history(page)).toContainText(name);
});

test("the guide links the lesson", async ({ page, site }) => {
  await page.goto(site.url);
  await button(page, "Guide").click();
  await page.getByRole("link", { name: "A short lesson" }).click();
  await expect(page).toHaveURL(`${site.url}course.html`);
});

test("a game has a width inside any parent", async ({ page, site, host }) => {
  const parents = ["display: flex", "display: grid; place-items: center", "float: right", "display: table"];
  const body = parents.map((_, index) => `<div id="p${index}"><alpaga-game example="doors" view="solution"></alpaga-game></div>`).join("");
  await page.setViewportSize({ width: 600, height: 800 });
  const games = await lecture({ page, site, host }, body, parents.map((style, index) => `#p${index} { ${style} }`).join(""));
  for (const game of await games.all()) {
    await game.evaluate((element) => element.scrollIntoView());
    await expect(status(game)).toContainText(WINS);
    const { width } = await game.boundingBox();
    expect(width).toBeGreaterThan(500);
    expect(width).toBeLessThan(600);
  }
});

test("the Embed dialog sets a title, a theme and an exercise that hides its verdict, and the preview follows", async ({ page, site }) => {
  await page.goto(`${site.url}?example=three-states`);
  await button(page, "Embed").click();
  const [preview, entries] = [page.frameLocator("iframe"), await page.evaluate(() => window.history.length)];
  await expect(status(preview)).toContainText(LOSES);
  const title = 'Week 3 & "<b>" #1';
  await page.getByLabel("Title").fill(title);
  await page.getByRole("combobox", { name: "Theme" }).selectOption("dark");
  await page.getByRole("combobox", { name: "Show" }).selectOption("exercise");
  await page.getByLabel("Hide the verdict").check();
  await expect(status(preview)).toHaveText("Can Player 1 force a win?");
  await expect(preview.getByRole("heading", { name: title })).toBeVisible();
  await expect(preview.locator(".alpaga")).toHaveCSS("color-scheme", "dark");
  await expect(preview.getByText(/is lost|playground/)).toHaveCount(0);
  await expect(page.getByLabel("Element, for")).toHaveValue(/<alpaga-game heading="Week 3 &amp; &quot;&lt;b&gt;&quot; #1" view="exercise" verdict="false" theme="dark">/);
  expect(await page.evaluate(() => window.history.length)).toBe(entries);
});

test("the height that a frame's snippet names holds the game at every width", async ({ page, site, host, context }) => {
  await page.goto(`${site.url}?example=foxholes`);
  await button(page, "Embed").click();
  await page.getByRole("combobox", { name: "Show" }).selectOption("exercise");
  await expect(button(page.frameLocator("iframe"), "look(1)")).toBeVisible();
  const reader = await context.newPage();
  await expect(async () => {
    host.pages.set("index.html", await page.getByLabel("Iframe, for").inputValue());
    await reader.goto(host.url);
    const frame = reader.frameLocator("iframe");
    await expect(frame.getByRole("figure", { name: "Board" })).toBeVisible();
    const [named, needed] = [Number(await reader.locator("iframe").getAttribute("height")), []];
    for (const width of [320, 375, 600, 1200]) {
      await reader.setViewportSize({ width, height: 800 });
      needed.push((await frame.locator("#app").boundingBox()).height);
    }
    expect(named - Math.max(...needed)).toBeGreaterThanOrEqual(0);
    expect(named - Math.max(...needed)).toBeLessThan(200);
  }).toPass();
});

test("the Embed dialog takes over the open comparison, and its preview shows what the snippet does", async ({ page, site, host }) => {
  await page.goto(`${site.url}?example=foxholes&const=N%3D2..3`);
  await page.getByLabel("Range of N").fill("8..9");
  await page.keyboard.press("Enter");
  await button(page, "Embed").click();
  const verdicts = (scope) => scope.getByRole("list", { name: "Verdicts" }).locator("strong");
  await expect(page.getByLabel("Element, for")).toHaveValue(/view="compare" const="N=8..9"/);
  await expect(verdicts(page.frameLocator("iframe"))).toHaveText(["8", "9"]);
  await page.getByLabel("Ranges").clear();
  await page.keyboard.press("Enter");
  await expect(verdicts(page.frameLocator("iframe"))).toHaveCount(5);
  const previewed = await verdicts(page.frameLocator("iframe")).allTextContents();
  const game = await lecture({ page, site, host }, await page.getByLabel("Element, for").inputValue());
  await expect(verdicts(game)).toHaveText(previewed);
});

test("the API writes exports, and refuses an option of the wrong type", async ({ page, site, host }) => {
  await lecture({ page, site, host }, "");
  const found = await page.evaluate(async ([url, doors]) => {
    const { exportAs, solve } = await import(url);
    const calls = [exportAs(doors, "csv"), exportAs(doors, "controller"), exportAs(doors, "poem"), solve(doors, { simplify: "no" })];
    return Promise.all(calls.map((call) => call.catch((error) => `${error.code}: ${error.message}`)));
  }, [`${site.url}embed.js`, DOORS]);
  const [csv, controller] = ["csv", "controller"].map((kind) => alpaga(["-o", kind, "-"], DOORS));
  expect(found).toEqual([csv, controller, expect.stringMatching(/^invalid: an export is one of text, /), "invalid: bad options: simplify is boolean"]);
});
