import { inflateRawSync } from "node:zlib";
import { strFromU8, unzipSync } from "fflate";
import { button, clipboard, DOORS, downloadedBytes, editor, expect, fragment, gameText, LOSES, LOST, open, paste, status, test, WINS } from "./support";

const MINE = `# my draft\n${LOST}`;

async function draft(page, site, text = MINE) {
  await page.goto(site.url);
  await paste(page, text);
  await expect(status(page)).toHaveText(`${LOSES} checked`);
}

test("a draft survives a reload, a link, an example and a file", async ({ page, site }) => {
  await draft(page, site);
  await page.reload();
  expect(await gameText(page)).toBe(MINE);
  for (const address of [fragment(DOORS), "?example=lock"]) {
    await page.goto(site.url + address);
    await expect(status(page)).toContainText(WINS);
    await editor(page).press("#");
  }
  await open(page, "week3.gii", Buffer.from(`\ufeff${DOORS}`, "utf16le"));
  await expect(editor(page)).toContainText("catLeft");
  await button(page, "Drafts").click();
  await expect(page.locator(".drafts li")).toHaveCount(4);
  await page.getByRole("button", { name: /my draft/ }).click();
  expect(await gameText(page)).toBe(MINE);
});

test("two tabs keep a draft each", async ({ page, site, context }) => {
  await draft(page, site);
  // A duplicated tab also inherits the session's storage.
  const [second] = await Promise.all([context.waitForEvent("page"), page.evaluate(() => void window.open(location.href))]);
  await expect(editor(second)).toContainText("my draft");
  await paste(second, DOORS);
  await expect(status(second)).toContainText(WINS);
  for (const [tab, text] of [[page, MINE], [second, DOORS]]) {
    await tab.reload();
    expect(await gameText(tab)).toBe(text);
  }
});

test("a shared link holds the game and its options", async ({ page, site, browser }) => {
  await draft(page, site);
  await page.getByLabel("CPre variant").selectOption("bdd");
  await button(page, "Share").click();
  await expect(page.getByRole("alert")).toContainText("Link copied");
  const link = await clipboard(page);
  expect(inflateRawSync(Buffer.from(link.split("#game=")[1], "base64url")).toString()).toBe(MINE);
  const other = await browser.newPage();
  await other.goto(link);
  await expect(status(other)).toHaveText(`${LOSES} checked`);
  await expect(other.getByLabel("CPre variant")).toHaveValue("bdd");
  await other.close();
});

test("a bad address gives a message, and leaves the draft", async ({ page, site }) => {
  await draft(page, site);
  for (const [address, message] of [[fragment(DOORS).slice(0, 80), "damaged"], [fragment(Buffer.alloc(65 << 20, " ")), "64 MiB"], ["?example=<b>", "no example “<b>”"]]) {
    await page.goto(site.url + address);
    await expect(page.getByRole("alert")).toContainText(message);
    await expect(editor(page)).toContainText("my draft");
    await expect(status(page)).toHaveText(`${LOSES} checked`);
  }
});

for (const [cause, sabotage] of [
  ["full", () => (Storage.prototype.setItem = () => { throw new DOMException("", "QuotaExceededError"); })],
  ["forbids", () => ["localStorage", "sessionStorage"].forEach((name) => Object.defineProperty(window, name, { get() { throw new DOMException("", "SecurityError"); } }))],
]) {
  test(`storage that fails (${cause}) gives a message, and the text is not replaced unasked`, async ({ page, site }) => {
    await page.addInitScript(sabotage);
    await draft(page, site);
    await expect(page.getByRole("alert")).toContainText(cause);
    await button(page, "Share").click();
    await expect(page.getByRole("alert")).toContainText(new RegExp(`${cause}.*Link copied`));
    await button(page, "Drafts").click();
    expect(Object.values(unzipSync(await downloadedBytes(page, button(page, "Download all")))).map((file) => strFromU8(file))).toEqual([MINE]);
    await button(page, "Close").click();
    page.once("dialog", (dialog) => dialog.dismiss());
    await open(page, "other.gii", DOORS);
    expect(await gameText(page)).toBe(MINE);
  });
}

test("a dropped file is opened, and a binary one is refused", async ({ page, site }) => {
  await page.goto(site.url);
  const drop = async (content) => {
    const dataTransfer = await page.evaluateHandle((content) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([content], "dropped.gii"));
      return transfer;
    }, content);
    await editor(page).dispatchEvent("drop", { dataTransfer });
  };
  await drop(LOST);
  await expect(status(page)).toHaveText(`${LOSES} checked`);
  await drop("\0\0\0\x01");
  await expect(page.getByRole("alert")).toContainText("Cannot open dropped.gii: the file is binary");
  expect(await gameText(page)).toBe(LOST);
});

test.describe("with a service worker", () => {
  test.use({ serviceWorkers: "allow" });

  test("the site picks up a new release, and works with no network", async ({ page, site }) => {
    await page.goto(site.url);
    await page.waitForFunction(() => navigator.serviceWorker.controller);
    const read = async (name) => (await fetch(site.url + name)).text();
    site.pages.set("index.html", (await read("")).replace("<title>", "<title>New "));
    site.pages.set("sw.js", (await read("sw.js")).replace(/"[0-9a-f]{12}"/, '"next"'));
    await page.reload();
    await expect(page).toHaveTitle(/^New /);
    await page.evaluate(async () => {
      const registration = await navigator.serviceWorker.ready;
      await registration.update();
      while (registration.installing || registration.waiting) await new Promise((resolve) => setTimeout(resolve, 50));
    });
    site.close();
    await page.goto(`${site.url}?example=three-states`);
    await expect(page).toHaveTitle(/^New /);
    await expect(status(page)).toHaveText(`${LOSES} checked`);
    await expect(page.locator(".canvas .state")).toHaveCount(3);
    await page.goto(`${site.url}course.html`);
    await expect(status(page).first()).toContainText(WINS);
  });
});

test("undo does not carry one game into another's draft", async ({ page, site }) => {
  await draft(page, site);
  await button(page, "Examples").click();
  await page.getByRole("button", { name: /The unseen lock/ }).click();
  await button(page, "Drafts").click();
  await page.getByRole("button", { name: /my draft/ }).click();
  await editor(page).press("ControlOrMeta+z");
  await page.reload();
  expect(await gameText(page)).toBe(MINE);
});

test("a game pasted over a draft starts another, and typing does not", async ({ page, site }) => {
  await draft(page, site);
  await paste(page, DOORS);
  await editor(page).pressSequentially("# mine");
  await button(page, "Drafts").click();
  await expect(page.locator(".drafts li")).toHaveCount(2);
  await page.getByRole("button", { name: /my draft/ }).click();
  expect(await gameText(page)).toBe(MINE);
});

test("Back and Forward return to each draft, in the same theme", async ({ page, site }) => {
  await page.goto(`${site.url}?theme=dark`);
  await paste(page, MINE);
  await button(page, "Examples").click();
  await page.getByRole("button", { name: /The unseen lock/ }).click();
  await editor(page).pressSequentially("#edited");
  await expect(page).toHaveURL(`${site.url}?theme=dark`);
  await page.goBack();
  await expect(editor(page)).toContainText("my draft");
  await page.goForward();
  await expect(editor(page)).toContainText("#edited");
});

test("a game is named and renamed, and all drafts download as a zip", async ({ page, site }) => {
  await draft(page, site);
  await page.getByLabel("Name of the game").fill("week 3/4");
  await page.keyboard.press("Enter");
  await open(page, "other.gii", DOORS);
  await expect(status(page)).toContainText(WINS);
  await page.getByText("Options").click();
  await page.getByLabel("Simplify").uncheck();
  await button(page, "Drafts").click();
  await expect(page.getByRole("dialog")).toContainText("Safari deletes drafts after seven days");
  await button(page, "Rename other").click();
  await page.keyboard.type("Week 3/4\n");
  await expect(page.getByLabel("Name of the game")).toHaveValue("Week 3/4");
  const files = Object.entries(unzipSync(await downloadedBytes(page, button(page, "Download all")))).map(([name, bytes]) => [name, strFromU8(bytes)]);
  expect(Object.fromEntries(files)).toEqual({ "Week 3_4.gii": DOORS, "week 3_4 (2).gii": MINE, "options.txt": "Week 3_4.gii: simplify=false\n" });
  await page.reload();
  await expect(page.getByLabel("Name of the game")).toHaveValue("Week 3/4");
});

test("a story outlasts an edit and a reload", async ({ page, site }) => {
  await page.goto(`${site.url}?example=doors`);
  await editor(page).press("Enter");
  await page.reload();
  await expect(page).toHaveURL(site.url);
  await expect(page.getByRole("heading", { name: "Find the cat" })).toBeVisible();
});

test("typing in a long text outlasts a quick reload, from a link too, and stays one draft", async ({ page, site }) => {
  const long = `${LOST}${"# a long comment\n".repeat(60_000)}`;
  await page.goto(site.url + fragment(long));
  for (const line of ["#one", "#two"]) {
    await editor(page).press("ControlOrMeta+Home");
    await page.keyboard.type(`${line}\n`);
    await page.reload();
    await expect(editor(page)).toContainText(line);
  }
  expect(await gameText(page)).toBe(`#two\n#one\n${long}`);
  expect(await page.evaluate(() => localStorage.length)).toBe(1);
});

// Yew leaves its messages to a timer once it has worked for 16 ms. Here that is at once, and no timer fires.
const stall = (page) => page.evaluate(() => {
  let now = Date.now();
  Date.now = () => (now += 20);
  window.setTimeout = () => 0;
});

for (const [kind, text] of [["short", LOST], ["long", `${LOST}${"# a long comment\n".repeat(20_000)}`]]) {
  test(`typing in a ${kind} text is kept by a page that is too busy to answer before a reload`, async ({ page, site }) => {
    await page.goto(site.url + fragment(text));
    for (const line of ["#one", "#two"]) {
      await editor(page).press("ControlOrMeta+Home");
      await stall(page);
      await page.keyboard.type(`${line}\n`);
      await page.reload();
      await expect(editor(page)).toContainText(line);
    }
    expect(await gameText(page)).toBe(`#two\n#one\n${text}`);
    expect(await page.evaluate(() => localStorage.length)).toBe(1);
  });
}

test("a name is kept by a page that is too busy to answer before a reload", async ({ page, site }) => {
  await page.goto(site.url + fragment(LOST));
  await page.getByLabel("Name of the game").selectText();
  await stall(page);
  await page.keyboard.type("week 5");
  await page.reload();
  await expect(page.getByLabel("Name of the game")).toHaveValue("week 5");
});

test("a name is kept without being confirmed", async ({ page, site }) => {
  await draft(page, site);
  await page.getByLabel("Name of the game").clear();
  await page.keyboard.type("week 5");
  await page.reload();
  await expect(page.getByLabel("Name of the game")).toHaveValue("week 5");
  await button(page, "Drafts").click();
  await button(page, "Rename week 5").click();
  await page.keyboard.type("week 6");
  await page.keyboard.press("Escape");
  await page.reload();
  await expect(page.getByLabel("Name of the game")).toHaveValue("week 6");
});

test("a name that is given in a second tab holds when the first goes on", async ({ page, site, context }) => {
  await draft(page, site);
  const second = await context.newPage();
  await second.goto(site.url);
  await second.getByLabel("Name of the game").fill("from the second");
  await expect(page.getByLabel("Name of the game")).toHaveValue("from the second");
  await editor(page).press("Enter");
  await button(page, "Drafts").click();
  await expect(page.locator(".drafts li strong")).toHaveText(["from the second"]);
});

test("the same game is stored once, and copies from before are one entry", async ({ page, site }) => {
  await page.goto(site.url);
  for (const [name, text, verdict] of [["a.gii", MINE, LOSES], ["b.gii", DOORS, WINS], ["a.gii", MINE, LOSES]]) {
    await open(page, name, text);
    await expect(status(page)).toHaveText(new RegExp(`^${verdict} (strategy )?checked$`));
  }
  expect(await page.evaluate(() => localStorage.length)).toBe(2);
  await page.evaluate(() => Object.entries(localStorage).forEach(([key, value]) => localStorage.setItem(`${key}0`, value)));
  await button(page, "Drafts").click();
  await expect(page.locator(".drafts li strong")).toHaveText(["b", "a"]);
  page.once("dialog", (dialog) => dialog.accept());
  await button(page, "Delete b").click();
  await expect(page.locator(".drafts li strong")).toHaveText(["a"]);
});
