// Playwright drives only its own build of Firefox, so these journeys use Puppeteer and the system's.

import puppeteer from "puppeteer-core";
import { test } from "./desktop";
import { DOORS, expect, fragment, LOSES, LOST, WINS } from "./support";

async function inFirefox(options, journey) {
  expect(process.env.FIREFOX, "FIREFOX must name the browser, as `./dev test` sees to").toBeTruthy();
  const browser = await puppeteer.launch({ browser: "firefox", executablePath: process.env.FIREFOX, ...options });
  try {
    const page = await browser.newPage();
    const text = (selector) => expect.poll(() => page.evaluate((selector) => {
      const root = document.querySelector("alpaga-game")?.shadowRoot ?? document;
      return root.querySelector(selector)?.textContent ?? "";
    }, selector));
    await journey(page, text);
  } finally {
    await browser.close();
  }
}

test("the main journey, a reload, the element and the frame work in Firefox", async ({ site, host }) => {
  await inFirefox({ defaultViewport: { width: 1360, height: 860 } }, async (page, text) => {
    await page.goto(`${site.url}?example=doors`);
    await text("[role=status]").toContain(WINS);
    await page.locator("#tab-1").click();
    await page.locator(".choices button").click();
    await text(".canvas .lit").toContain("meowLeft");
    await page.locator(".cm-content").click();
    await page.keyboard.down("Control");
    await page.keyboard.press("a");
    await page.keyboard.up("Control");
    await page.keyboard.type("ALPHABET: a\nSTATES: 1\nINIT: 1\nTRANS:\n1 1 a\nOBS:\n1 : 1");
    await page.locator("button.primary").click();
    await text("[role=status]").toBe(`${LOSES} checked`);
    await page.reload();
    await text(".cm-content").toContain("1 1 a");
    await text("[role=status]").toBe(`${LOSES} checked`);

    host.pages.set("frame.html", `<script>onmessage = ({ data }) => { if (data.type === "alpaga:solved") document.querySelector("p").append(data.detail.initialWinning) }</script>
      <p></p><iframe sandbox="allow-scripts" src="${site.url}?embed${fragment(DOORS)}"></iframe>`);
    await page.goto(`${host.url}frame.html`);
    await text("p").toBe("true");

    site.headers["access-control-allow-origin"] = "*";
    host.pages.set("index.html", `<script type="module" src="${site.url}embed.js"></script><alpaga-game example="doors" view="play" cpre="bdd"></alpaga-game>`);
    await page.goto(host.url);
    await text("[role=status]").toContain(WINS);
    await text(".canvas .lit").toContain("catLeft");
  });
});

test("a file that is dragged from another program opens in Firefox, on the editor and beside it", async ({ site, desktop }) => {
  await inFirefox({ headless: false, env: desktop.env, defaultViewport: null, args: ["--width=1360", "--height=960"] }, async (page, text) => {
    const onScreen = (selector) => page.$eval(selector, (element) => {
      const { x, y } = element.getBoundingClientRect();
      return { x: Math.round(window.mozInnerScreenX + x + 20), y: Math.round(window.mozInnerScreenY + y + 10) };
    });
    await page.goto(`${site.url}?example=lock`);
    await text("[role=status]").toContain(WINS);
    await page.waitForSelector(".cm-content");
    for (const [name, game, selector, verdict] of [["week 3", LOST, ".cm-content", LOSES], ["doors", DOORS, "[role=status]", WINS]]) {
      await desktop.dropFile(`${name}.gii`, game, await onScreen(selector));
      await text("[role=status]").toContain(verdict);
      expect(await page.$eval("[aria-label='Name of the game']", (input) => input.value)).toBe(name);
      // The editor has not pasted the file too.
      await text(".cm-content").toBe(game.replaceAll("\n", ""));
    }
  });
});
