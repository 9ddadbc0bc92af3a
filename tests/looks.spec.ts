import { button, cells, choices, DOORS, downloaded, editor, expect, expectAccessible, fragment, history, rows, status, tab, test } from "./support";

for (const [colorScheme, width] of [["light", 1360], ["dark", 375]]) {
  test(`every view passes axe and fits, ${colorScheme} at ${width} px`, async ({ page, site }) => {
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize({ width, height: 800 });
    const check = async () => {
      await expect(page.locator("[aria-busy=true]")).toHaveCount(0);
      await expectAccessible(page);
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(width);
      await expect(status(page)).toBeInViewport();
    };
    for (const example of ["doors", "coins", "cat"]) {
      await page.goto(`${site.url}?example=${example}`);
      await expect(editor(page)).toBeVisible();
      await page.getByText("Watch the algorithm").click();
      await page.getByText("Check your own table").click();
      await expect(page.getByRole("list", { name: "In play" })).toBeVisible();
      for (const name of ["Solution", "Play", "Graph"]) {
        await tab(page, name);
        await check();
      }
    }
    await editor(page).press("x");
    await expect(status(page)).toContainText("stale");
    await expect(page.getByRole("list", { name: "Problems" })).toBeVisible();
    await page.getByText("Options").click();
    await check();
    for (const name of ["New", "Examples", "Drafts", "Guide"]) {
      await button(page, name).click();
      await check();
      await page.keyboard.press("Escape");
      await expect(button(page, name)).toBeFocused();
    }
  });
}

test("the tabs and the split work by keyboard and by pointer", async ({ page, site }) => {
  await page.goto(site.url);
  await page.getByRole("tab", { name: "Solution" }).press("ArrowLeft");
  await expect(page.getByRole("tab", { name: "Graph", selected: true })).toBeFocused();
  const width = async () => (await page.locator(".source").boundingBox()).width;
  const before = await width();
  await page.getByRole("separator").press("ArrowRight");
  await expect.poll(width).toBeGreaterThan(before);
  await page.getByRole("separator").hover();
  await page.mouse.down();
  await page.mouse.move(340, 400);
  await expect.poll(width).toBeCloseTo(340, 0);
});

test("names stay text in every view and export", async ({ page, site }) => {
  const name = '<b>x</b>"\\&amp;';
  const text = DOORS.replaceAll("catLeft", name).replaceAll("knock", "<i>k</i>");
  await page.goto(site.url + fragment(text));
  await expect(cells(page).first()).toContainText(name);
  await expect(rows(page).last()).toContainText(`<i>k</i>{${name}, catRight}`);
  for (const fold of ["The strategy as a machine", "Watch the algorithm", "Check your own table"]) await page.getByRole("tabpanel").getByText(fold).click();
  await button(page, "Check the table").click();
  for (const view of ["The controller", "The knowledge game"]) await expect(page.getByRole("img", { name: view })).toContainText(name);
  await expect(page.getByRole("list", { name: "A lost play" })).toContainText(name);
  for (const [label, expected] of [["Text", name], ["JSON", JSON.stringify(name)], ["CSV", name.replace('"', '""')], ["LaTeX", "\\symbol{34}\\textbackslash{}\\&amp;"]]) {
    await page.getByLabel("Export as").selectOption(label);
    expect(await downloaded(page, button(page.getByRole("group", { name: "Export" }), "Download"))).toContain(expected);
  }
  await tab(page, "Play");
  await choices(page).first().click();
  await expect(history(page).first()).toContainText(name);
  await tab(page, "Graph");
  await expect(page.getByRole("tabpanel").locator("#s0 text")).toHaveText(name);
  const svg = await downloaded(page, button(page, "Download SVG"));
  expect(await page.evaluate((svg) => new DOMParser().parseFromString(svg, "image/svg+xml").querySelector("#s0 text").textContent, svg)).toBe(name);
  await expect(page.locator("b, i")).toHaveCount(0);
});

test("on a phone the result comes before the editor", async ({ page, site }) => {
  await page.setViewportSize({ width: 375, height: 700 });
  await page.goto(site.url);
  await expect(status(page)).toContainText("checked");
  expect((await page.getByRole("tablist").boundingBox()).y).toBeLessThan((await editor(page).boundingBox()).y);
});

test("on a phone the menu can be read and hit, and only the verdict's headline stays in view", async ({ page, site }) => {
  await page.setViewportSize({ width: 375, height: 667 });
  await page.goto(`${site.url}?example=mastermind`);
  await expect(page.locator(".verdict .length")).toContainText("not enough");
  for (const entry of await page.getByRole("navigation").getByRole("button").all()) {
    const { width, height } = await entry.boundingBox();
    expect(Math.min(width, height)).toBeGreaterThanOrEqual(36);
    await expect(entry).toHaveCSS("font-size", "14px");
  }
  // Its board is too large to be read in a row of the tree.
  const tree = page.getByRole("group", { name: "Decision tree" });
  await expect(tree).toContainText("knows secret");
  await expect(tree.getByRole("img")).toHaveCount(0);
  await tab(page, "Play");
  await button(page, "Be Player 1").click();
  const top = async (selector) => (await page.locator(selector).boundingBox()).y;
  expect(await top(".composer")).toBeLessThan(await top(".play .board"));
  await button(page, "To the editor ↓").click();
  await expect(status(page)).toBeInViewport();
  await expect(page.locator(".verdict .length")).not.toBeInViewport();
  expect((await page.locator(".headline").boundingBox()).height).toBeLessThan(48);
});
