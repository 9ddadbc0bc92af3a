import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { alpaga, button, cells, clipboard, DOORS, downloaded, editor, expect, family, fragment, gameText, lit, LOSES, LOST, pointAt } from "./support";
import { lecture, open, paste, ROOT, rows, status, test, WINS } from "./support";

test("a first visit shows a solved game, in less than 3 MB beside Graphviz", async ({ page, site }) => {
  await page.goto(site.url);
  await expect(status(page)).toHaveText(/^Player 1 wins.* strategy checked$/);
  await expect(editor(page)).not.toBeEmpty();
  const files = [...new Set(site.requests)].filter((name) => !name.includes("graphviz"));
  expect(files.reduce((sum, name) => sum + gzipSync(readFileSync(join(ROOT, "dist", name))).length, 0)).toBeLessThan(3_000_000);
});

test("a pasted game is solved by either variant", async ({ page, site }) => {
  await page.goto(`${site.url}?example=doors`);
  for (const variant of ["BDD", "Enumerative"]) {
    await page.getByLabel("CPre variant").selectOption({ label: variant });
    await paste(page, LOST);
    await button(page, "Solve").click();
    await expect(status(page)).toHaveText(`${LOSES} checked`);
    await expect(cells(page)).toHaveText([/priority 1.*\{2\}/, /priority 0.*\{3\}/]);
    await paste(page, family("mutex 8"));
    await page.keyboard.press("Control+Enter");
    await expect(status(page)).toContainText(WINS);
    await expect(rows(page).filter({ hasText: "C8" })).toHaveCount(1);
  }
});

test("an example's story goes when another game is pasted over it, and comes back with undo", async ({ page, site }) => {
  await page.goto(`${site.url}?example=doors`);
  const story = page.getByRole("heading", { name: "Find the cat" });
  await expect(story).toBeVisible();
  await paste(page, LOST);
  await expect(status(page)).toHaveText(`${LOSES} checked`);
  await expect(story).toBeHidden();
  await page.keyboard.press("ControlOrMeta+z");
  await expect(story).toBeVisible();
});

test("the options change the result, and the added moves and times are on show", async ({ page, site }) => {
  await page.goto(`${site.url}?example=doors`);
  await expect(rows(page)).toHaveCount(4);
  await page.getByText("9 missing moves added to SINK").click();
  await expect(page.getByText("meowLeft → SINK on knock, right")).toBeVisible();
  await expect(page.getByText(/^Parsing .* solving .* simplifying/)).toBeVisible();
  await page.getByText("Options").click();
  await page.getByLabel("Simplify").uncheck();
  await expect(rows(page)).toHaveCount(6);
  await page.getByLabel("Totalize").uncheck();
  await expect(cells(page).filter({ hasText: "dog" })).toHaveCount(1);
  await expect(page.getByRole("list", { name: "Problems" })).toContainText("lead nowhere");
});

test("errors are underlined, listed and fixed, and the old result is marked stale", async ({ page, site }) => {
  await page.goto(`${site.url}?example=doors`);
  await expect(status(page)).toContainText(WINS);
  await paste(page, `# 🦙\n${DOORS.replace("catLeft, dog, right", "catLeft, dgo, right")}`);
  await expect(status(page)).toHaveText("The game has 1 error the result below is stale");
  await expect(page.locator(".cm-lintRange-error")).toHaveText("dgo");
  await page.getByRole("button", { name: /12:10 unknown state dgo/ }).click();
  expect(await page.evaluate(() => getSelection().toString())).toBe("dgo");
  await button(page, "Write dog").click();
  await expect(status(page)).toHaveText(`${WINS} strategy checked`);
  await page.keyboard.press("ControlOrMeta+z");
  await expect(status(page)).toContainText("1 error");
});

test("the editor colours, completes, searches and formats", async ({ page, site }) => {
  await page.goto(site.url + fragment("alphabet: go # keep\nstates: home\ninit: home\nobs\nhome:0\ntrans\n"));
  await expect(page.locator(".token-keyword")).toHaveCount(5);
  await editor(page).press("ControlOrMeta+End");
  await page.keyboard.type("home home g");
  await page.getByRole("listbox").getByRole("option", { name: "go" }).click();
  await expect(status(page)).toContainText(WINS);
  await button(page, "Format").click();
  await expect(editor(page)).toContainText("ALPHABET : go  # keep");
  expect(await gameText(page)).toContain("TRANS :\nhome, home, go\n");
  await editor(page).press("ControlOrMeta+f");
  await page.keyboard.type("home");
  await expect(page.locator(".cm-searchMatch")).toHaveCount(5);
});

test("a long solve shows progress, is cancelled, and the next one works", async ({ page, site }) => {
  await page.goto(site.url + fragment(family("primes 9")));
  await expect(page.getByText(/\d s · [1-9][\d,]* steps/)).toBeVisible();
  const [worker] = page.workers();
  await Promise.all([worker.waitForEvent("close"), button(page, "Cancel").click()]);
  await expect(status(page)).toHaveText("Cancelled");
  await paste(page, LOST);
  await expect(status(page)).toHaveText(`${LOSES} checked`);
});

test("while all cells take long, the verdict and the table from INIT are shown, and they outlast a cancel", async ({ page, site }) => {
  await page.goto(site.url + fragment(family("uniform 1000 100 4 1")));
  await expect(page.getByText("Still solving for all cells")).toBeVisible();
  await expect(status(page)).toContainText("Player 1");
  await expect(page.getByText(/s · from INIT only/)).toBeVisible();
  await button(page, "Cancel").click();
  await expect(page.getByText("The solve for all cells was cancelled")).toBeVisible();
  await expect(page.getByRole("table", { name: "Strategy" })).toBeVisible();
  const menu = page.getByRole("group", { name: "Export" });
  await menu.getByLabel("Export as").selectOption("JSON");
  expect(JSON.parse(await downloaded(page, button(menu, "Download")))).toMatchObject({ fromInit: true });
});

test("the verdict names the CPre variant that ran", async ({ page, site }) => {
  for (const [options, words] of [
    ["cpre=enumerative", "antichain engine · enumerative CPre"],
    ["cpre=bdd", "antichain engine · BDD CPre"],
    ["engine=explicit", /explicit engine · [^·]*s$/],
    ["win=almost&cpre=bdd&engine=antichain", /antichain engine · [^·]*s$/],
  ]) {
    await page.goto(`${site.url}?example=doors&${options}`);
    await expect(page.locator(".verdict .faint").first()).toContainText(words);
  }
});

test("at a limit, solving from INIT is offered only where it answers", async ({ page, site }) => {
  await page.goto(`${site.url}?timeout=0.5${fragment(family("primes 9"))}`);
  await expect(page.getByText("Try a longer time limit")).toBeVisible();
  await expect(page.locator(".verdict")).not.toContainText("from INIT");
  // Nothing leads from the new INIT into the loops.
  const apart = family("primes 9").replace(/^INIT.*/m, "INIT : apart").replace(/^STATES :/m, "$& apart,").replace(/^OBS.*/m, "$&\napart : 1");
  await page.goto(`${site.url}?timeout=1&engine=antichain${fragment(apart)}`);
  await button(page, "Try from INIT only").click();
  await expect(status(page)).toContainText(LOSES);
});

test("cells and rows are filtered, probed and lit on the graph", async ({ page, site }) => {
  await page.goto(`${site.url}?example=doors`);
  await pointAt(cells(page).first(), (soon) => soon(lit(page)).toHaveText(["catLeft", "catRight"]));
  await rows(page).filter({ hasText: "meowLeft" }).focus();
  await expect(lit(page)).toHaveText(["catLeft", "meowLeft"]);
  for (const [typed, answer] of [["{catRight, catLeft}", "she plays knock"], ["dog", "not winning"], ["found dog", "can tell"], ["cow", "no state cow"], ["catRight", "she plays right"]]) {
    await page.getByLabel("Try a knowledge").fill(typed);
    await expect(page.locator(".answer")).toContainText(answer);
  }
  await expect(rows(page).and(page.locator("[aria-current]"))).toContainText("right");
  await page.getByLabel("Try a knowledge").clear();
  await page.getByLabel("Filter by state").fill("meowL");
  await expect(cells(page)).toHaveCount(1);
  await expect(rows(page)).toHaveCount(1);
});

test("every export equals the command's", async ({ page, site }) => {
  await page.goto(`${site.url}?example=doors`);
  const exports = page.getByRole("group", { name: "Export" });
  for (const [label, kind] of [["Text", "text"], ["CSV", "csv"], ["PGSolver knowledge game", "knowledge"], ["LaTeX", "latex"]]) {
    await page.getByLabel("Export as").selectOption(label);
    expect(await downloaded(page, button(exports, "Download"))).toBe(alpaga(["-o", kind, "-"], DOORS));
  }
  await page.getByLabel("Export as").selectOption("JSON");
  await button(exports, "Copy").click();
  await expect(button(exports, "Copied")).toBeVisible();
  expect(JSON.parse(await clipboard(page))).toEqual({ ...JSON.parse(alpaga(["--json", "-"], DOORS)), timesMs: expect.any(Object) });
});

test("a PGSolver file is solved, exported and converted", async ({ page, site }) => {
  await page.goto(`${site.url}?example=doors`);
  await open(page, "tiny.pg", "parity 1;\r\n0 2 0 0,1;\r\n1 3 1 1;\r\n");
  await expect(page.getByText(/from vertex 0, read as max-parity/)).toBeVisible();
  await expect(cells(page)).toHaveText([/priority 2.*\{0\}/]);
  await page.getByLabel("Export as").selectOption("PGSolver solution");
  expect(await downloaded(page, button(page.getByRole("group", { name: "Export" }), "Download"))).toBe("paritysol 1;\n0 0 0;\n1 1 1;\n");
  await button(page, "Convert to .gii").click();
  await expect(editor(page)).toContainText("ALPHABET : e1, e2");
  await expect(status(page)).toHaveText(`${WINS} strategy checked`);
});

test("a CSV file tells Excel its encoding, if it needs one", async ({ page, site }) => {
  const text = DOORS.replaceAll("catLeft", "chatÀGauche");
  await page.goto(site.url + fragment(text));
  await page.getByLabel("Export as").selectOption("CSV");
  expect(await downloaded(page, button(page.getByRole("group", { name: "Export" }), "Download"))).toBe(`\ufeff${alpaga(["-o", "csv", "-"], text)}`);
});

test("names in a message are set as code", async ({ page, site }) => {
  await page.goto(site.url + fragment(DOORS.replace("catLeft, dog, right", "catLeft, dgo, right")));
  await expect(page.locator(".verdict code").first()).toHaveText("dgo");
  await expect(page.locator(".verdict")).not.toContainText("`");
});

// Even moves from 0 to 1 and back, and 2 is a loop of its own.
const PARITY = "parity 2;\n0 1 0 1;\n1 2 0 0;\n2 4 0 2 \"far\";\n";

test("a PGSolver game is read as min-parity, or from another vertex, in the page, the element and the API", async ({ page, site, host }) => {
  await page.goto(site.url + fragment(PARITY));
  await expect(status(page)).toContainText(WINS);
  await page.getByText("Options").click();
  await page.getByLabel("Min-parity").check();
  await expect(status(page)).toContainText(LOSES);
  await page.getByLabel("Start vertex").fill("far");
  await page.keyboard.press("Enter");
  await expect(status(page)).toContainText(WINS);
  await expect(page.getByText(/from vertex 2, read as min-parity/)).toBeVisible();
  await expect(page).toHaveURL(/\?min-parity=true&start=far#/);
  const game = await lecture({ page, site, host }, `<alpaga-game min-parity>${PARITY}</alpaga-game>`);
  await expect(status(game)).toContainText(LOSES);
  const found = await page.evaluate(async ([url, text]) => {
    const { solve, simulate } = await import(url);
    return [await solve(text, { minParity: true }), await solve(text, { minParity: true, start: 2 }), (await simulate(text, { start: 2 })).result];
  }, [`${site.url}embed.js`, PARITY]);
  expect(found).toMatchObject([{ initialWinning: false, parity: "min", start: "0" }, { initialWinning: true, start: "2" }, { start: "2" }]);
});

test("a packed file is read by Open, by src and by the API", async ({ page, site, host }) => {
  const packed = { gz: gzipSync(PARITY), bz2: Buffer.from("QlpoOTFBWSZTWb2M6ssAABNZgAAQUAB0CCEgVCAgACEqekMQaCmAAIBx4gG9ipJQJWSL5fXKaZ6V74u5IpwoSF7GdWWA", "base64") };
  await page.goto(site.url);
  for (const [ending, bytes] of Object.entries(packed)) {
    await open(page, `${ending}.pg.${ending}`, bytes);
    await expect(page.getByLabel("Name of the game")).toHaveValue(ending);
    expect(await gameText(page)).toBe(PARITY);
  }
  host.pages.set("game.pg.gz", packed.gz);
  await expect(status(await lecture({ page, site, host }, `<alpaga-game src="game.pg.gz"></alpaga-game>`))).toContainText(WINS);
  expect(await page.evaluate(async ([url, bytes]) => (await (await import(url)).solve(new Uint8Array(bytes))).states, [`${site.url}embed.js`, [...packed.bz2]])).toBe(3);
});

test("a valid game's warnings are folded away", async ({ page, site }) => {
  await page.goto(site.url + fragment("ALPHABET : a\nSTATES : s\nINIT : s\nTRANS :\ns, s, a\nOBS :\ns"));
  await expect(status(page)).toContainText(WINS);
  await expect(page.getByRole("list", { name: "Problems" })).toHaveCount(0);
  await page.getByText("The game is valid, with 2 warnings").click();
  await expect(page.getByRole("list", { name: "Problems" })).toContainText("SAFE");
});
