// The published manual. solver/tests/suite/models/manual.rs runs its console examples.

import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { button, expect, expectAccessible, ROOT, status, test } from "./support";

const read = (path) => readFileSync(join(ROOT, path), "utf8");
const filesUnder = (folder) => readdirSync(join(ROOT, folder), { recursive: true, encoding: "utf8" });
const SOURCES = filesUnder("docs").filter((path) => path.endsWith(".md"));
const published = (source) => `manual/${source.replace(/\.md(?=#|$)/, ".html")}`;
const blocks = (markdown, languages) => [...markdown.matchAll(new RegExp(`^\`\`\`(?:${languages})\n(.*?)^\`\`\``, "gms"))].map((match) => match[1]);

/** Records the events of every game on the pages that are opened from now on. */
function listen(page) {
  return page.addInitScript(() => {
    for (const type of ["solved", "failed"]) document.addEventListener(type, ({ target, detail }) => (target.heard = type === "solved" ? type : detail.message));
  });
}

async function expectAllSolve(page) {
  for (const game of await page.locator("alpaga-game").all()) {
    await game.scrollIntoViewIfNeeded();
    await expect(game).toHaveJSProperty("heard", "solved");
  }
}

test("every link and anchor of the manual and the README leads somewhere", async ({ page, site }) => {
  await page.route("**/embed.js", (route) => route.abort());
  const links = new Map();
  const anchors = new Map();
  for (const source of SOURCES) {
    const url = site.url + published(source);
    await page.goto(url);
    await expect(page.getByRole("heading", { level: 1 })).toHaveCount(1);
    anchors.set(url, await page.locator("[id]").evaluateAll((all) => all.map((element) => element.id)));
    const addresses = await page.locator("[href], [src]").evaluateAll((all) => all.map((element) => element.href ?? element.src));
    for (const address of addresses) links.set(address, source);
  }
  for (const [, target] of read("README.md").matchAll(/\]\((?!https:)([^)#][^)]*)\)/g)) {
    if (target.startsWith("docs/")) links.set(site.url + published(target.slice("docs/".length)), "README.md");
    else expect(existsSync(join(ROOT, target)), target).toBe(true);
  }
  const broken = [];
  for (const [address, source] of links) {
    if (!address.startsWith(site.origin)) continue;
    const [url, anchor] = address.split("#");
    const isThere = anchors.has(url) ? !anchor || anchors.get(url).includes(decodeURIComponent(anchor)) : (await page.request.get(url)).ok();
    if (!isThere) broken.push(`${source}: ${address}`);
  }
  expect(broken).toEqual([]);
});

test("the index lists every page, and the code names only pages that exist", () => {
  expect(SOURCES.filter((source) => source !== "index.md" && !read("docs/index.md").includes(`](${source})`))).toEqual([]);
  const code = ["solver/src", "solver/benches", "web/src", "web/ts", "web/build"].flatMap((folder) => filesUnder(folder).map((path) => join(folder, path)));
  const texts = [...code.filter((path) => /\.(rs|ts|md)$/.test(path)), "solver/ARCHITECTURE.md", "web/README.md"].map(read);
  const named = texts.flatMap((text) => text.match(/\bdocs\/[\w/-]+\.md/g) ?? []);
  expect(named.length).toBeGreaterThan(0);
  expect(named.filter((path) => !existsSync(join(ROOT, path)))).toEqual([]);
});

for (const source of SOURCES) {
  test(`${source} solves its games, fits a phone and is accessible`, async ({ page, site }) => {
    await listen(page);
    await page.setViewportSize({ width: 375, height: 700 });
    await page.goto(site.url + published(source));
    const games = page.locator("alpaga-game");
    await expect(games).toHaveCount(blocks(read(`docs/${source}`), "gim|gii|pg|pomdp").length);
    await expectAllSolve(page);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(375);
    await expectAccessible(page);
  });
}

test("a game starts only when the reader comes near it, and a page without games loads no script", async ({ page, site }) => {
  await page.goto(`${site.url}manual/glossary.html`);
  expect(site.requests.filter((name) => name.endsWith(".js"))).toEqual([]);
  await page.goto(`${site.url}manual/tutorial.html`);
  const games = page.locator("alpaga-game");
  await expect(status(games.first())).toContainText("Player 1 wins");
  await expect(games.last()).toContainText("Loading the game…");
  await games.last().scrollIntoViewIfNeeded();
  await expect(status(games.last())).toContainText("probability 1");
});

test("the contents lead through the manual, wide and narrow, in the dark too", async ({ page, site }) => {
  await page.emulateMedia({ colorScheme: "dark" });
  await page.goto(`${site.url}manual/index.html`);
  const contents = page.getByRole("navigation", { name: "Contents" });
  await contents.getByRole("link", { name: "The command" }).click();
  await contents.getByRole("link", { name: "Outputs" }).click();
  await expect(page.getByRole("heading", { name: "Outputs" })).toBeInViewport();
  await expectAccessible(page);
  await page.getByRole("link", { name: "Next: Results in JSON" }).click();

  await page.setViewportSize({ width: 375, height: 700 });
  await expect(contents).toBeHidden();
  await page.getByText("Contents", { exact: true }).click();
  await expect(contents.getByRole("link", { name: "Results in JSON" })).toHaveAttribute("aria-current", "page");
  await page.getByRole("link", { name: "Playground", exact: true }).click();
  await expect(page).toHaveTitle(/Alpaga/);
  await expect(status(page).first()).toContainText("Player 1");
});

test("the playground's Guide links to the manual", async ({ page, site }) => {
  await page.goto(site.url);
  await button(page, "Guide").click();
  await page.getByRole("link", { name: "The manual" }).click();
  await expect(page.getByRole("heading", { level: 1 })).toHaveText("The Alpaga manual");
});

test("the service worker stores no part of the manual", () => {
  expect(read("dist/sw.js")).toContain("course.html");
  expect(read("dist/sw.js")).not.toContain("manual/");
});

test("the HTML snippets show a game", async ({ page, site }) => {
  await listen(page);
  const snippets = ["README.md", ...SOURCES.map((source) => `docs/${source}`)].flatMap((path) => blocks(read(path), "html"));
  expect(snippets.length).toBeGreaterThan(2);
  for (const snippet of snippets) {
    site.pages.set("snippet.html", `<!doctype html><meta charset="utf-8">${snippet.replaceAll("https://example.edu/alpaga/", site.url)}`);
    await page.goto(`${site.url}snippet.html`);
    if (snippet.includes("<iframe")) await expect(page.frameLocator("iframe").getByRole("button", { name: "Hint" })).toBeVisible();
    else await expectAllSolve(page);
  }
});

test("the script for a frame follows its height", async ({ page, site }) => {
  const [script] = blocks(read("docs/reference/element.md"), "js");
  site.pages.set("frame.html", `<!doctype html><script>${script}</script><iframe src="./?embed&example=foxholes" width="900" height="50"></iframe>`);
  await page.goto(`${site.url}frame.html`);
  await expect.poll(async () => Number(await page.locator("iframe").getAttribute("height"))).toBeGreaterThan(200);
});

test("the JavaScript examples log what their comments say", async ({ page, site }) => {
  const program = blocks(read("docs/reference/javascript.md"), "js").join("").replaceAll("https://example.edu/alpaga/", site.url);
  const expected = [...program.matchAll(/^console\.log.* \/\/ (.*)/gm)].map((match) => match[1]);
  expect(expected.length).toBeGreaterThan(2);
  const logged = [];
  page.on("console", (message) => message.type() === "log" && logged.push(message.text()));
  site.pages.set("program.html", `<!doctype html><script type="module">${program}</script>`);
  await page.goto(`${site.url}program.html`);
  await expect.poll(() => logged).toEqual(expected);
});
