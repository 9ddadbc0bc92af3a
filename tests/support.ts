import { execFileSync } from "node:child_process";
import { existsSync, readFileSync, statSync } from "node:fs";
import { createServer } from "node:http";
import { extname, join } from "node:path";
import { deflateRawSync } from "node:zlib";
import AxeBuilder from "@axe-core/playwright";
import { test as base, expect } from "@playwright/test";

export { expect };
export const ROOT = join(import.meta.dirname, "..");
export const DOORS = readFileSync(join(ROOT, "static/games/doors.gii"), "utf8");
export const LOST = readFileSync(join(ROOT, "static/games/three-states.gii"), "utf8");
export const WINS = "Player 1 wins";
export const LOSES = "Player 1 cannot force a win";

const TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css", ".wasm": "application/wasm", ".svg": "image/svg+xml" };

export function alpaga(args, input?) {
  return execFileSync(join(ROOT, "target/release/alpaga"), args, { input, encoding: "utf8", maxBuffer: 1 << 28, stdio: "pipe" });
}

export const family = (description) => alpaga(["--generate", description]);
export const fragment = (text) => `#game=${deflateRawSync(text).toString("base64url")}`;

/** A plain static server on loopback, with the folder under a sub-path. `pages` overrides its files: with content, a function of the address, or null. */
export async function serve(folder?) {
  const prefix = "/course/alpaga/";
  const site = { url: "", origin: "", requests: [], pages: new Map(), redirects: new Map(), headers: {}, close: undefined };
  const server = createServer((request, response) => {
    const name = new URL(request.url, "http://host").pathname.replace(prefix, "") || "index.html";
    const path = folder && request.url.startsWith(prefix) && join(folder, name);
    const page = site.pages.has(name) ? site.pages.get(name) : path && existsSync(path) && statSync(path).isFile() ? readFileSync(path) : null;
    const body = typeof page === "function" ? page(request.url) : page;
    site.requests.push(name);
    if (site.redirects.has(name)) return response.writeHead(308, { location: site.redirects.get(name) }).end();
    response.writeHead(body === null ? 404 : 200, { "content-type": TYPES[extname(name) || ".html"] ?? "text/plain", ...site.headers });
    response.end(body);
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  site.origin = `http://127.0.0.1:${server.address().port}`;
  site.url = site.origin + prefix;
  site.close = () => {
    server.close();
    server.closeAllConnections();
  };
  return site;
}

export const test = base.extend({
  site: async ({ page }, use) => {
    const site = await serve(join(ROOT, "dist"));
    const faults = [];
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("request", (request) => /^https?:\/\/(?!127\.0\.0\.1:)/.test(request.url()) && faults.push(request.url()));
    await use(site);
    site.close();
    expect(faults).toEqual([]);
  },
  /** Another origin. */
  host: async ({ site }, use) => {
    const host = await serve();
    expect(host.origin).not.toBe(site.origin);
    await use(host);
    host.close();
  },
});

export const editor = (scope) => scope.getByRole("textbox", { name: "Game file" });
export const status = (scope) => scope.getByRole("status");
export const button = (scope, name) => scope.getByRole("button", { name, exact: true });
export const tab = (scope, name) => scope.getByRole("tab", { name }).click();
export const rows = (scope) => scope.getByRole("table", { name: "Strategy" }).locator("tbody tr");
export const cells = (scope) => scope.getByRole("list", { name: "Winning cells" }).getByRole("listitem");
export const history = (scope) => scope.getByRole("list", { name: "History" }).getByRole("listitem");
export const choices = (scope) => scope.getByRole("group", { name: "Next observation" }).getByRole("button");
export const lit = (scope, name = "The game's graph") => scope.getByRole("img", { name }).locator(".lit text");
export const clipboard = (page) => page.evaluate(() => navigator.clipboard.readText());

export async function paste(page, text, scope = page) {
  await editor(scope).click();
  await page.keyboard.press("ControlOrMeta+a");
  await editor(scope).evaluate((content, text) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", text);
    content.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
  }, text);
}

/** Points at something until `shows` holds, as a late answer may move it from under the pointer. */
export function pointAt(target, shows) {
  return expect(async () => {
    await target.hover();
    await shows(expect.configure({ timeout: 2000 }));
  }).toPass({ timeout: 20_000 });
}

export async function open(page, name, content) {
  await page.locator("input[type=file]").setInputFiles({ name, mimeType: "text/plain", buffer: Buffer.from(content) });
}

export async function downloadedBytes(page, control) {
  const [download] = await Promise.all([page.waitForEvent("download"), control.click()]);
  return readFileSync(await download.path());
}

export const downloaded = async (page, control) => (await downloadedBytes(page, control)).toString();
export const gameText = (page) => downloaded(page, button(page.getByRole("navigation"), "Download"));

export async function expectAccessible(page) {
  const { violations } = await new AxeBuilder({ page }).analyze();
  expect(violations.map(({ id, nodes }) => `${id}: ${nodes.map((node) => node.html).join(" ")}`)).toEqual([]);
}

const POLICY = /^Content-Security-Policy: (.*)$/m.exec(readFileSync(join(ROOT, "docs/guides/host-the-site.md"), "utf8"))[1];

/** Opens a page of another origin, under the manual's policy, that records the events of its games. */
export async function lecture({ page, site, host }, body, css = "") {
  site.headers["access-control-allow-origin"] = "*";
  host.headers["content-security-policy"] = POLICY.replaceAll("https://example.edu", site.origin);
  host.pages.set("host.css", css);
  host.pages.set("index.html", `<!doctype html><meta charset="utf-8"><link rel="stylesheet" href="host.css"><script type="module" src="${site.url}embed.js"></script>${body}`);
  await page.addInitScript(() => {
    window.heard = [];
    for (const type of ["solved", "failed", "outcome", "securitypolicyviolation"]) document.addEventListener(type, (event) => window.heard.push([type, event.detail?.message ?? event.detail ?? event.violatedDirective]));
  });
  await page.goto(host.url);
  return page.locator("alpaga-game");
}

export const heard = (page, type) => page.evaluate((type) => window.heard.filter((event) => event[0] === type).map((event) => event[1]), type);

/** A PRISM model with neither its constants nor an objective. She reaches the door if FUEL is at least N - 1. */
export const CART = `pomdp
const int N;
const int FUEL;
const double SLIP = 0.25;
const last = N - 1;
observables fuel endobservables
observable "arrived" = x = last;
module cart
  x : [0..last] init 0;
  fuel : [0..FUEL] init FUEL;
  [drive] fuel > 0 & x < last -> SLIP : true + 1 - SLIP : (x' = x + 1) & (fuel' = fuel - 1);
  [wait] true -> true;
endmodule
label "door" = x = last;
label "running" = fuel > 0;
`;
/** She must call a hidden coin. Either of two lamps would tell her, and she sees them if they are listed. */
export const lamps = (seen) => `game
observables ${seen} endobservables
module table
  coin : [0..1] init any;
  red : [0..2] init 2;
  green : [0..2] init 2;
  called : [0..2] init 2;
  [look] called = 2 -> (red' = coin) & (green' = 1 - coin);
  for side in 0..1 [call(side)] called = 2 -> (called' = side);
endmodule
objective F called = coin;
`;
/** The next three lack a property. Listening costs 1, the tiger's door costs 100, and the other door pays 10. */
export const TIGER = `pomdp
observables growl endobservables
module doors
  tiger : {left, right} init any;
  growl : {none, west, east} init none;
  [listen] true -> 0.85 : (growl' = tiger = left ? west : east) + 0.15 : (growl' = tiger = left ? east : west);
  [open_left] true -> 0.5 : (tiger' = left) & (growl' = none) + 0.5 : (tiger' = right) & (growl' = none);
  [open_right] true -> 0.5 : (tiger' = left) & (growl' = none) + 0.5 : (tiger' = right) & (growl' = none);
endmodule
rewards
  [listen] true : -1;
  [open_left] true : tiger = left ? -100 : 10;
  [open_right] true : tiger = right ? -100 : 10;
endrewards
`;
/** She may look once at a lamp that tells the coin four times in five, and must then call it. */
export const GUESS = `pomdp
observables lamp, called endobservables
module table
  coin : {heads, tails} init any;
  lamp : {off, red, green} init off;
  called : [0..2] init 0;
  [look] lamp = off -> 0.8 : (lamp' = coin = heads ? red : green) + 0.2 : (lamp' = coin = heads ? green : red);
  for side in {heads, tails} [call(side)] called = 0 -> (called' = coin = side ? 1 : 2);
endmodule
draw "🪙" at (coin = heads ? 1 : 2, 1);
`;
/** To swim across costs 4 on average, and the ferry 5. */
export const FERRY = `mdp
module river
  across : bool;
  [swim] !across -> 0.25 : (across' = true) + 0.75 : true;
  [ferry] !across -> (across' = true);
endmodule
rewards "coins" [swim] true : 1; [ferry] true : 5; endrewards
`;
