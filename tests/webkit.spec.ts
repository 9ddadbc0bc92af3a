// Safari's engine. Playwright drives only its own build of WebKit, so these journeys use WebDriver and the system's WebKitGTK.

import { Builder, By, Key } from "selenium-webdriver";
import { findFreePort } from "selenium-webdriver/net/portprober.js";
import { DriverService } from "selenium-webdriver/remote/index.js";
import { test as base } from "./desktop";
import { DOORS, expect, fragment, LOSES, LOST, WINS } from "./support";

/** Each start of the page takes WebKitGTK some seconds of work, and other tests run beside it. */
const timeout = 60_000;

const test = base.extend({
  webkit: async ({ desktop }, use) => {
    base.slow();
    const port = await findFreePort("127.0.0.1");
    // The screen has no GPU, and to emulate one is slow.
    const env = { ...desktop.env, WEBKIT_DISABLE_COMPOSITING_MODE: "1", WEBKIT_DISABLE_DMABUF_RENDERER: "1", WEBKIT_SKIA_ENABLE_CPU_RENDERING: "1" };
    const service = new DriverService("WebKitWebDriver", { hostname: "127.0.0.1", port, args: ["--host=127.0.0.1", `--port=${port}`], env });
    try {
      const driver = await new Builder().disableEnvironmentOverrides().usingServer(await service.start()).withCapabilities({ browserName: "MiniBrowser" }).build();
      await driver.manage().window().setRect({ width: 1360, height: 960 });
      const all = "const root = document.querySelector('alpaga-game')?.shadowRoot ?? document, all = [...root.querySelectorAll(arguments[0])];";
      const click = (selector, text = "") => expect(async () => {
        const element = await driver.executeScript(`${all} return all.find((one) => one.textContent.includes(arguments[1]))`, selector, text);
        // WebKit's driver does not scroll to an element that is half hidden.
        await driver.executeScript((element) => element.scrollIntoView({ block: "center" }), element);
        await element.click();
      }).toPass({ timeout });
      await use({
        driver,
        click,
        text: (selector) => expect.poll(() => driver.executeScript(`${all} return all.map((one) => one.textContent).join(" ")`, selector), { timeout }),
      });
      await driver.quit();
    } finally {
      await service.kill();
    }
  },
});

/** Solving, the editor, the graph and a play: each loads a script or starts a worker of its own. */
async function playDoors({ click, text }) {
  await text("[role=status]").toContain(WINS);
  await text(".cm-content").toContain("catLeft");
  await click("[role=tab]", "Play");
  await click(".choices button");
  await text(".canvas .lit").toContain("meowLeft");
}

test("the main journey works in WebKit, and a draft survives a reload", async ({ site, webkit }) => {
  const { driver, click, text } = webkit;
  await driver.get(`${site.url}?example=doors`);
  await playDoors(webkit);
  await click(".cm-content");
  await driver.actions().keyDown(Key.CONTROL).sendKeys("a").keyUp(Key.CONTROL).perform();
  await driver.actions().sendKeys(["ALPHABET: a", "STATES: 1", "INIT: 1", "TRANS:", "1 1 a", "OBS:", "1 : 1"].join(Key.ENTER)).perform();
  await click("button.primary");
  await text("[role=status]").toBe(`${LOSES} checked`);
  await driver.navigate().refresh();
  await text(".cm-content").toContain("1 1 a");
  await text("[role=status]").toBe(`${LOSES} checked`);

  await driver.get(`${site.url}?example=rover`);
  await text("[role=status]").toContain("with probability 1");
  await text(".board").toContain("🚙");
});

test("the element and the API work in WebKit on a page of another origin", async ({ site, host, webkit }) => {
  site.headers["access-control-allow-origin"] = "*";
  host.pages.set("index.html", `<script>started = []; Worker = class extends Worker { constructor(url) { super(url); started.push(url) } }</script>
    <script type="module" src="${site.url}embed.js"></script><alpaga-game example="doors" view="all" cpre="bdd"></alpaga-game>`);
  await webkit.driver.get(host.url);
  await playDoors(webkit);
  const solveAll = (url, games) => import(url).then(({ solve }) => Promise.all(games.map(async (game) => (await solve(game)).initialWinning)));
  expect(await webkit.driver.executeScript(solveAll, `${site.url}embed.js`, [DOORS, LOST, DOORS])).toEqual([true, false, true]);
  // Not every WebKit fails on a blob that is revoked early, so this looks at the blobs of the solver and of Graphviz.
  const readBlobs = () => Promise.all([...new Set(window.started)].map(async (url) => (await fetch(url)).text()));
  expect(await webkit.driver.executeScript(readBlobs)).toEqual([expect.stringContaining("assets/worker"), expect.stringContaining("assets/graphviz")]);
});

test("the frame works in WebKit in a sandbox that allows scripts alone, with no CORS header", async ({ site, host, webkit }) => {
  host.pages.set("index.html", `<script>onmessage = ({ data }) => { if (data.type === "alpaga:solved") document.querySelector("p").append(data.detail.initialWinning) }</script>
    <p></p><iframe sandbox="allow-scripts" width="1200" height="800" src="${site.url}?embed&view=all${fragment(DOORS)}"></iframe>`);
  await webkit.driver.get(host.url);
  await webkit.text("p").toBe("true");
  await webkit.driver.switchTo().frame(await webkit.driver.findElement(By.css("iframe")));
  await playDoors(webkit);
});
