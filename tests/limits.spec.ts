import { button, cells, editor, expect, family, fragment, LOSES, LOST, open, paste, rows, status, tab, test, WINS } from "./support";

const list = (count, item) => Array.from({ length: count }, (_, index) => item(index)).join("");
const cycle = (count, observations, actions = "") =>
  `ALPHABET: ${actions}a\nSTATES: ${list(count, (s) => `${s},`)}\nINIT: 0\nTRANS:\n${list(count, (s) => `${s},${(s + 1) % count},a\n`)}OBS:\n${observations}`;

for (const [name, text] of [
  ["1,000,000 states, in a file of over 10 MB", () => cycle(1e6, list(1e6, (s) => `${s}:0\n`))],
  ["10,000 actions", () => cycle(1e4, list(1e4, (s) => `${s}:0\n`), list(1e4, (a) => `x${a},`))],
  ["one observation of 100,000 states", () => cycle(1e5, `${list(1e5, (s) => `${s},`)}:4000000000`)],
  ["10,000 priorities", () => cycle(1e4, list(1e4, (s) => `${s}:${1e4 - s}\n`), "rest,").replace("TRANS:\n", `TRANS:\n${list(1e4, (s) => `${s},${s},rest\n`)}`)],
  ["a line of 10 MB", () => cycle(2, "0,1:0", `${"x".repeat(1e7)},`)],
]) {
  test(`the page solves ${name}, and goes on working`, async ({ page, site }) => {
    await page.goto(`${site.url}?example=three-states`);
    await open(page, "large.gii", text());
    await expect(status(page)).toContainText(WINS, { timeout: 90_000 });
    for (const view of ["Play", "Graph"]) await tab(page, view);
    await expect(page.locator(".canvas .state").first()).toBeVisible();
    // Only what is in view is in the document.
    expect(await page.evaluate(() => document.body.textContent.length)).toBeLessThan(300_000);
    await editor(page).press("#");
    await expect(status(page)).toContainText("stale");
  });
}

test("50,000 rows are paged, filtered and probed", async ({ page, site }) => {
  await page.goto(`${site.url}?simplify=false${fragment(LOST)}`);
  await open(page, "chain.gii", family("chain 50000"));
  await expect(page.getByText("1–100 of 50,000 rows")).toBeVisible();
  await page.getByLabel("Try a knowledge").fill("7");
  await expect(page.locator("tr[aria-current]")).toContainText("{7}");
  await button(page.getByRole("group", { name: "Pages of cells" }), "Last").click();
  await expect(cells(page).last()).toContainText("{49999}");
  await page.getByLabel("Try a knowledge").clear();
  await page.getByLabel("Filter by state").fill("31416");
  await expect(rows(page)).toHaveCount(1);
});

test("a game past a limit is refused, a blow-up is stopped, and the page goes on", async ({ page, site }) => {
  await page.goto(`${site.url}?timeout=0.5${fragment(family("primes 9"))}`);
  await expect(status(page)).toContainText(/time limit of 0.5 s, (after [\d,]+ steps?|while setting up)/);
  await open(page, "wide.gii", cycle(1e5, `${list(1e5, (s) => `${s},`)}:0`));
  await expect(page.getByLabel("Name of the game")).toHaveValue("wide");
  await page.getByText("Options").click();
  await page.getByLabel("Time limit").selectOption("60");
  await page.locator(".options summary").click();
  await page.getByLabel("CPre variant").selectOption("bdd");
  await expect(status(page)).toContainText("needs 100017 variables");
  await open(page, "many.gii", cycle(1e6 + 1, ""));
  await expect(page.getByRole("list", { name: "Problems" })).toContainText("limit of 1,000,000");
  await page.locator("input[type=file]").evaluate((input) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([new Uint8Array(65 << 20)], "huge.gii"));
    input.files = transfer.files;
    input.dispatchEvent(new Event("change", { bubbles: true }));
  });
  await expect(page.getByRole("alert")).toContainText("limit of 64 MiB");
  await paste(page, LOST);
  await expect(status(page)).toHaveText(`${LOSES} checked`);
});

test("a model with 200,000 initial states leaves the page free, also as the newest draft", async ({ page, site }) => {
  await page.goto(`${site.url}?example=doors`);
  await paste(page, "pomdp module m x:[1..200000] init any; [a] true -> true; endmodule objective F x=1;");
  for (let visit = 0; visit < 2; visit++) {
    await expect(status(page)).toContainText("cannot win with probability 1");
    await expect(page.getByRole("figure", { name: "Board" })).toBeVisible();
    await expect(page.getByRole("heading", { name: "Why she may lose" })).toBeVisible();
    await tab(page, "Play");
    await expect(page.getByRole("heading", { name: "Round 1" })).toBeVisible();
    await tab(page, "Solution");
    await page.reload();
  }
});

test("the time limit of a long text is no verdict on what is typed during its solve", async ({ page, site }) => {
  await page.goto(`${site.url}?timeout=3${fragment(`${family("primes 9")}# ${"long ".repeat(11_000)}\n`)}`);
  await expect(status(page)).toContainText("Solving…");
  await editor(page).press("Enter");
  await expect(status(page)).toContainText("Not solved yet");
});
