import { readFileSync } from "node:fs";
import { join } from "node:path";
import { button, choices, expect, expectAccessible, fragment, gameText, LOSES, paste, ROOT, rows, status, tab, test, WINS } from "./support";

const SENDER = readFileSync(join(ROOT, "static/games/sender.gim"), "utf8");
/** Someone can come in only while she holds the door open. */
const DOOR = `game
const bool GREETS = true;
observables open, inside endobservables
module hall
  open : bool;
  inside : bool;
  greeted : bool;
  [shut] true -> (open' = false) & (inside' = false) & (greeted' = false);
  for comes in {false, true} [open] true -> (open' = true) & (inside' = open & comes) & (greeted' = GREETS & inside);
endmodule
assume G F inside;
guarantee G F greeted;
`;
const lines = (page, name) => page.getByRole("list", { name }).getByRole("listitem");
const menu = (page, name) => page.getByRole("combobox", { name, exact: true });

test("the pasted sender is won by the alternating-bit protocol, which can be played", async ({ page, site }) => {
  await page.goto(`${site.url}?example=doors`);
  await paste(page, SENDER);
  await expect(status(page)).toHaveText(`${WINS} strategy checked`);
  await expect(lines(page, "The requirements")).toHaveText([/^Guarantee !skipped & copies < 2 always holds/, /^Guarantee If .*lost.*then .*fresh/]);
  await page.getByText("As one formula").click();
  await expect(page.locator(".formula").getByText("(G (!skipped & copies < 2)) & ((G F !lost) => (G F fresh))")).toBeVisible();
  await expect(page.getByRole("table", { name: "The controller's steps" }).locator("tbody tr")).toHaveText([
    /^1send\(0\)on heard = none → step 1on heard = zero → step 2$/,
    /^2nextstep 3$/,
    /^3send\(1\)on heard = none → step 3on heard = one → step 4$/,
    /^4nextstep 1$/,
  ]);
  await expect(rows(page).locator("td:first-child")).toHaveText(["1", "2", "3", "4"]);
  await expectAccessible(page);

  await tab(page, "Play");
  for (const [move, heard] of [["send(0)", "none"], ["send(0)", "zero"], ["next", "none"], ["send(1)", "one"], ["next", "none"]]) {
    await expect(page.locator(".round code.action")).toHaveText(move);
    await choices(page).filter({ has: page.locator(".set", { hasText: move === "next" ? /./ : `= ${heard}` }) }).click();
  }
  await expect(page.locator(".round code.action")).toHaveText("send(0)");
  await expect(page.getByText("threw the win away")).toHaveCount(0);
});

test("a play shows what is still owed, and names the guarantee that a loop fails", async ({ page, site }) => {
  await page.goto(site.url + fragment(DOOR.replace(/assume[^]*/, "guarantee G (open => F<=2 !open);\nguarantee G F open;\n")));
  await tab(page, "Play");
  await button(page, "Be Player 1").click();
  await button(page, "open").click();
  await expect(lines(page, "What is still owed").first()).toHaveText("Owed open does not hold within the next 2 rounds.");
  await expectAccessible(page);
  for (const round of [3, 4, 5]) {
    await button(page, "shut").click();
    await expect(page.getByRole("heading", { name: `Round ${round}` })).toBeVisible();
  }
  await expect(page.locator(".play .note.bad")).toContainText("the guarantee G F open fails");
});

test("a win by defeating an assumption is warned of, and a conflict is named", async ({ page, site }) => {
  await page.goto(site.url + fragment(DOOR));
  await expect(status(page)).toHaveText(`${WINS} strategy checked`);
  await expect(page.locator(".verdict .note")).toHaveCount(0);
  await page.getByRole("checkbox", { name: "GREETS" }).uncheck();
  await expect(page.locator(".verdict .note")).toContainText("only by making the assumption G F inside false");
  await page.goto(`${site.url}?example=courier-watched`);
  await expect(status(page)).toHaveText(`${LOSES} checked`);
  await expect(page.locator(".reason p").first()).toHaveText(/^These guarantees conflict.*G !K\[watcher\]\(at_house\); F \(called & at_home\)/);
});

test("the fold draws the automaton of each line", async ({ page, site }) => {
  await page.goto(`${site.url}?example=lift`);
  await page.getByText("The objective as an automaton").click();
  const automaton = page.getByRole("img", { name: "The Büchi automaton" });
  await expect(automaton).toContainText("stall");
  await menu(page, "Of").selectOption({ index: 2 });
  await expect(automaton).toContainText("call = 2");
  await expect(automaton.locator(".state")).toHaveCount(2);
  await expectAccessible(page);
});

test("the menus write a response and a fairness condition, and read them back", async ({ page, site }) => {
  await page.goto(site.url + fragment(DOOR));
  await page.getByText("Her goal is").click();
  await menu(page, "Objective").selectOption("greeted");
  await menu(page, "She must").selectOption("reach it on each request");
  await menu(page, "The request").selectOption("not open");
  await expect(status(page)).toHaveText(`${LOSES} checked`);
  expect(await gameText(page)).toContain("objective G (!open => F greeted);");
  await menu(page, "She must").selectOption("repeat it, given fairness");
  await menu(page, "If again and again").selectOption("inside");
  await expect(status(page)).toHaveText(`${WINS} strategy checked`);
  expect(await gameText(page)).toContain("objective (G F inside) => (G F greeted);");
  await page.reload();
  await page.getByText("Her goal is").click();
  await expect(menu(page, "If again and again")).toHaveValue("inside");
});
