// Every view and every export, on every kind of answer: each is right, or hidden, or says why not.
// The product itself lists its views and exports, so a new one fails here until it has its entry.

import { mkdirSync, writeFileSync } from "node:fs";
import { alpaga, button, cells, choices, clipboard, DOORS, editor, expect, FERRY, fragment, GUESS, history } from "./support";
import { lecture, LOSES, LOST, rows, status, tab, test, TIGER, WINS } from "./support";

/** She must call a hidden coin. Each look shows it with probability 1/2, unless the lamp is broken. */
const coin = (broken) => `pomdp
const bool BROKEN = ${broken};
observables lamp endobservables
module table
  coin : {heads, tails} init any;
  lamp : {off, red, green} init off;
  called : [0..2] init 0;
  [look] true -> 0.5 : (lamp' = off) + 0.5 : (lamp' = BROKEN ? off : coin = heads ? red : green);
  for side in {heads, tails} [call(side)] true -> (called' = coin = side ? 1 : 2);
endmodule
objective called != 2 U called = 1;
`;
const BLIND = `game
const N = 3;
module robot
  x : [1..N] init any;
  stopped : bool;
  [left] true -> (x' = max(x - 1, 1));
  [stop] true -> (stopped' = true);
endmodule
objective !stopped U stopped & x = 1;
`;
/** The door starts shut, so that no play starts at the target and all have the same first observation. */
const LAMPS = `game
const N = 2;
module hall
  lit : array[1..N, 1..1] of bool init any;
  open : bool;
  for pressed in array[1..N] of [0..1] if sum(i in 1..N : pressed[i]) = N
    [press(pressed)] true -> forall(i in 1..N : (lit[i, 1]' = pressed[i] = 1)) & (open' = true);
endmodule
objective F open & forall(i in 1..N : lit[i, 1]);
`;
const PEEK = `game
const N = 2;
observables seen endobservables
module box
  ball : [1..N] init any;
  seen : [0..N];
  [wait] true -> true;
  [peek] true -> (seen' = ball);
endmodule
objective F knows(ball);
`;
/** She hears the bell but never sees the guest, who waits for the door unless it is stuck. */
const porter = (stuck) => `game
const bool STUCK = ${stuck};
observables bell endobservables
module hall
  bell : bool;
  guest : bool init any;
  open : bool;
  for rings in {false, true} [wait] true -> (bell' = rings) & (guest' = guest | rings) & (open' = false);
  [open] true -> (bell' = false) & (guest' = guest & STUCK) & (open' = true);
endmodule
guarantee G (guest => F !guest);
guarantee G F !open;
`;
/** She sees everything, and only luck lights the lamp again and again. */
const SETTLING = coin(false).replace(" init any", "").replace("observables lamp", "observables lamp, coin, called").replace("called != 2 U called = 1", "(F G called = 1) & G F lamp != off");
const PARITY = "parity 2;\n0 1 0 1;\n1 2 1 0,2;\n2 4 0 2;\n";

// Why a view or an export is refused. A kind of answer lists all of its refusals.
const LOSS = { controller: /there is no (machine|controller)/, "controller-dot": /there is no controller/, c: /there is no controller/, python: /there is no controller/, plan: /there is no controller/ };
const SURE = { shield: /this one was for sure winning/ };
const ALMOST = { algorithm: /decides sure winning/, steps: /decides sure winning/, knowledge: /tells only who wins surely/ };
const NO_VERTICES = { paritysol: /is for a PGSolver game/ };
const NO_LAYOUT = { formatted: /cannot be formatted/ };
const NO_CONSTANTS = { compare: /Only a model has constants/ };
const NO_FORMULA = { hoa: /only a model has a formula/ };
const GII = { ...NO_VERTICES, ...NO_CONSTANTS, ...NO_FORMULA };
const FORMULA = { ...NO_VERTICES, algorithm: /takes a simple objective/ };
const SEES = { plan: /depends on the observations/ };

const NO_VALUE = { chain: /nothing here asks for one/ };
const NO_SHIELD = { shield: /there is no shield/ };
const NO_TABLE = { verdict: /not for who wins/, check: /not listed as a table/, csv: /not listed as a table/, latex: /not listed as a table/ };
const DRAWS = { plan: /draws its actions at random/ };
const NUMBER = { ...ALMOST, ...NO_VERTICES };
// The menu leaves these out for a reward, as they tell only of winning.
const REWARD = { isAlmost: true, wins: true, optimises: true, unlisted: ["shield", "knowledge-dot", "hoa"] };

const VERDICTS = [
  { name: "a sure win", text: DOORS, wins: true, refused: { ...SURE, ...GII, ...SEES } },
  { name: "a sure win from INIT", text: DOORS, options: { "from-init": "true" }, wins: true, refused: { ...SURE, ...GII, ...SEES } },
  { name: "a sure win by a word", text: BLIND, word: "left left stop", ends: true, wins: true, refused: { ...SURE, ...NO_VERTICES } },
  { name: "a sure win over arrays", text: LAMPS, word: "press(1,1)", ends: true, wins: true, refused: { ...SURE, ...NO_VERTICES } },
  { name: "a shortest win by the search", text: BLIND, options: { engine: "search", shortest: "true" }, word: "left left stop", ends: true, wins: true, refused: { ...SURE, ...NO_VERTICES } },
  { name: "a sure win by finding out", text: PEEK, word: "peek", ends: true, wins: true, refused: { ...SURE, ...NO_VERTICES } },
  { name: "a sure loss by the search", text: coin(false), options: { win: "sure", engine: "search" }, wins: false, refused: { ...SURE, ...NO_VERTICES, ...LOSS } },
  { name: "a win with probability 1 by the search", text: BLIND, options: { win: "almost", engine: "search" }, word: "left left stop", isAlmost: true, isSearched: true, wins: true, refused: { ...ALMOST, ...NO_VERTICES, shield: /is one way to win/ } },
  { name: "a sure win on vertices", text: PARITY, word: "(e1)^ω", wins: true, refused: { ...SURE, ...NO_CONSTANTS, ...NO_LAYOUT, ...NO_FORMULA } },
  { name: "a sure loss", text: LOST, wins: false, refused: { ...SURE, ...GII, ...LOSS } },
  { name: "a sure loss to chance", text: coin(false), options: { win: "sure" }, wins: false, refused: { ...SURE, ...NO_VERTICES, ...LOSS } },
  { name: "a win with probability 1", text: coin(false), isAlmost: true, wins: true, refused: { ...ALMOST, ...NO_VERTICES, plan: /draws its actions at random/ } },
  { name: "a win with probability 1 against Player 2", text: DOORS, options: { win: "almost" }, isAlmost: true, wins: true, refused: { ...ALMOST, ...GII, ...SEES } },
  { name: "a loss with probability 1", text: coin(true), isAlmost: true, wins: false, refused: { ...ALMOST, ...NO_VERTICES, ...LOSS, shield: /there is no shield/ } },
  { name: "a sure win of requirements", text: porter(false), word: "(wait open)^ω", hasMemory: true, wins: true, refused: { ...SURE, ...FORMULA } },
  { name: "a sure loss of requirements", text: porter(true), hasMemory: true, wins: false, refused: { ...SURE, ...FORMULA, ...LOSS } },
  { name: "a win of requirements with probability 1", text: porter(false), options: { win: "almost" }, isAlmost: true, hasMemory: true, wins: true, refused: { ...FORMULA, ...ALMOST, plan: /draws its actions at random/ } },
  { name: "a loss of requirements with probability 1", text: porter(true), options: { win: "almost" }, isAlmost: true, hasMemory: true, wins: false, refused: { ...FORMULA, ...ALMOST, ...LOSS, shield: /there is no shield/ } },
  { name: "a win with probability 1 beyond Büchi", text: SETTLING, word: "look call(heads) (look)^ω", isAlmost: true, isBeyondBuchi: true, hasMemory: true, wins: true, refused: { ...FORMULA, ...ALMOST, shield: /beyond Büchi objectives/ } },
];
// `wins` is still about probability 1. Where she `optimises`, her strategy is the controller behind the value.
const VALUES = [
  { name: "a probability", text: `${GUESS}Pmax=? [ called != 2 U called = 1 ]`, value: 0.8, says: "She wins with probability 0.8", isAlmost: true, wins: false, optimises: true, refused: { ...NUMBER, ...NO_SHIELD, ...SEES } },
  { name: "a probability of 1", text: coin(false).replace(/objective (.*);/, "Pmax=? [ $1 ]"), value: 1, says: "She wins with probability 1", isAlmost: true, wins: true, refused: { ...NUMBER, ...DRAWS } },
  { name: "a least probability", text: `${GUESS}Pmin=? [ F called = 2 ]`, value: 0.2, says: "Her least probability of", isAlmost: true, wins: false, optimises: true, refused: { ...NUMBER, ...NO_SHIELD, ...NO_TABLE, ...SEES } },
  { name: "a threshold", text: `${GUESS}Pmax>=0.7 [ called != 2 U called = 1 ]`, value: 0.8, says: "The property is true", isAlmost: true, wins: false, optimises: true, refused: { ...NUMBER, ...NO_SHIELD, ...NO_TABLE, ...SEES } },
  { name: "a cost", text: `${FERRY}Rmin=? [ F across ]`, value: 4, says: "Her least expected cost", word: "(swim)^ω", starts: 1, ...REWARD, refused: { ...NUMBER, ...NO_TABLE } },
  { name: "a discounted reward", text: `${TIGER}Rmax=? [ Cdiscount=0.95 ]`, value: 19.37, says: "Her greatest expected discounted reward", ...REWARD, refused: { ...NUMBER, ...NO_TABLE, ...SEES } },
];
const ENDLESS = /can go on for ever/;
/** Only a sure win whose plays all end has a decision tree. */
function withTree(kind) {
  const reason = kind.isAlmost ? /is for a sure win/ : kind.wins ? ENDLESS : /there is no decision tree/;
  return kind.ends ? kind : { ...kind, refused: { ...kind.refused, tree: reason, "tree-dot": reason } };
}
const KINDS = [...VERDICTS.map((kind) => ({ ...kind, refused: { ...kind.refused, ...NO_VALUE } })), ...VALUES].map(withTree);

const flags = ({ options = {} }) => Object.entries(options).map(([name, value]) => (value === "true" ? `--${name}` : `--${name}=${value}`));
const command = (kind, ...more) => alpaga([...flags(kind), ...more, "-"], kind.text);
const resultOf = (kind) => JSON.parse(command(kind, "--json"));
const headline = ({ says, wins, isAlmost }) => says ?? (isAlmost ? `Player 1 ${wins ? "wins" : "cannot win"} with probability 1` : wins ? WINS : LOSES);
const listed = (message) => /is one of (.*), not/.exec(message)[1].split(", ");

async function expectValue(game) {
  await expect(game.locator(".how")).toContainText(/She follows a controller with \d+ states/);
  await expect(game.locator(".panel:visible")).not.toContainText(/Winning cells|How she wins|Why she|Check your own|Watch the algorithm/);
}

async function expectSolution(game, kind) {
  if (kind.optimises) return expectValue(game);
  const { winningCells, strategy } = resultOf(kind);
  if (kind.hasMemory) await expect(game.getByRole("list", { name: "The requirements" }).getByRole("listitem")).toHaveCount(2);
  else await expect(game.getByRole("heading", { name: `Winning cells (${winningCells.length})` })).toBeVisible();
  await expect(cells(game)).toHaveCount(kind.hasMemory ? 0 : winningCells.length);
  await expect(game.getByRole("columnheader", { name: "Memory" })).toHaveCount(kind.hasMemory && kind.wins ? 1 : 0);
  await expect(rows(game).locator("code.action")).toHaveText(strategy.map((row) => row.action));
  await expect(game.getByText("draws one of their actions at random")).toHaveCount(kind.isAlmost && !kind.isSearched && !kind.hasMemory && strategy.length ? 1 : 0);
  // What would only say why not is left out.
  await expect(game.locator("summary", { hasText: "Watch the algorithm" })).toHaveCount(kind.refused.algorithm ? 0 : 1);
  await expect(game.locator("summary:visible", { hasText: "The strategy as a machine" })).toHaveCount(kind.refused.controller ? 0 : 1);
}

async function expectPlay(game, isPlayer1) {
  await expect(history(game)).toHaveCount(1);
  const [actions, observations] = [game.getByRole("group", { name: "Your action" }).getByRole("button"), choices(game)];
  await expect(isPlayer1 ? observations : actions).toHaveCount(0);
  await (isPlayer1 ? actions : observations).first().click();
  await expect(history(game)).toHaveCount(2);
}

const expectGraph = (game) => expect(game.getByRole("img", { name: "The game's graph" }).locator(".state").first()).toBeVisible();

/** What each view must show of an answer that it serves. */
const VIEWS = {
  solution: expectSolution,
  play: (game, kind) => expectPlay(game, kind.optimises || !kind.wins),
  exercise: (game) => expectPlay(game, true),
  graph: expectGraph,
  async tabs(game, kind) {
    await expectSolution(game, kind);
    await tab(game, "Play");
    await expectPlay(game, kind.optimises || !kind.wins);
    await tab(game, "Graph");
    await expectGraph(game);
  },
  async all(game, kind) {
    await expect(editor(game)).toContainText(kind.text.split("\n")[1]);
    await expectSolution(game, kind);
  },
  async board(game, kind) {
    await (kind.refused.compare ? expectGraph(game) : expect(game.getByRole("figure", { name: "Board" })).toBeVisible());
    await expect(game.getByRole("group", { name: "Play-through" })).toContainText("Round 1");
  },
  async why(game, { wins, isAlmost, isBeyondBuchi, isSearched, optimises }) {
    if (optimises) return expectValue(game);
    await expect(game.getByRole("heading", { level: 2 })).toHaveText(wins ? "How she wins" : isAlmost ? "Why she may lose" : "Why she loses");
    if (wins) await expect(game.locator(".how")).toContainText(isSearched ? "wins every play" : isAlmost && !isBeyondBuchi ? "the shield" : /She follows (these steps|a controller)|Whatever happens/);
    else await expect(game.getByRole("list", { name: "A lost play" }).getByRole("listitem").first()).toBeVisible();
  },
  async controller(game, kind) {
    const { states } = JSON.parse(command(kind, "-o", "controller"));
    await expect(game.getByRole("img", { name: "The controller" }).locator(".state")).toHaveCount(states.length);
  },
  async check(game, kind) {
    await game.getByRole("textbox").fill(command(kind, "--json"));
    await button(game, "Check the table").click();
    const how = kind.isAlmost ? " with probability 1" : kind.hasMemory ? "." : ", whichever row";
    await expect(game.getByText(kind.wins ? `This table wins from INIT${how}` : "This table does not win")).toBeVisible();
  },
  async algorithm(game, kind) {
    const steps = command(kind, "-o", "steps").match(/^ *\d+\. /gm).length;
    await expect(game.getByText(`Step 1 of ${steps}`)).toBeVisible();
  },
  async compare(game, { wins, text }) {
    const entry = text.includes("Pmax=?") ? / 1$/ : wins ? "✓" : "✗";
    if (text.includes("const ")) await expect(game.getByRole("list", { name: "Verdicts" }).locator("[aria-current]")).toContainText(entry);
    else await expect(game.locator(".study")).toContainText(/no constant/);
  },
};

const verdictOf = (text, ...options) => JSON.parse(alpaga([...options, "--json", "-"], text)).initialWinning;
const count = (text, pattern) => text.match(pattern)?.length ?? 0;
const drawnStates = (dot) => count(dot, /class="state/g);

function expectResult(file, kind) {
  expect(JSON.parse(file)).toMatchObject({ initialWinning: kind.wins, winning: kind.isAlmost ? "almost" : "sure" });
  const path = test.info().outputPath("result.json");
  mkdirSync(test.info().outputDir, { recursive: true });
  // The table of a reward only keeps the play going, so it is her controller that is checked.
  if (kind.unlisted) {
    writeFileSync(path, command(kind, "-o", "controller"));
    return expect(command(kind, "--check", path)).toMatch(/^Under the controller the expected reward is \d/);
  }
  writeFileSync(path, file);
  if (kind.wins) expect(command(kind, "--check", path)).toContain("wins");
}

const isShield = (kind) => kind.isAlmost && !kind.isSearched && !kind.isBeyondBuchi && !kind.optimises;

/** What each export must say of an answer that it serves. */
const EXPORTS = {
  text: (file, kind) => expect(file).toContain(kind.says ?? `The initial set is ${kind.wins ? "" : "not "}winning`),
  json(file, kind) {
    expectResult(file, kind);
    expect(JSON.parse(file).value).toEqual(kind.value && { lower: expect.closeTo(kind.value, 1), upper: expect.closeTo(kind.value, 1) });
  },
  verdict: (file, { wins, isAlmost }) => expect(file).toBe(`${headline({ wins, isAlmost })}\n`),
  summary(file, kind) {
    expect(file.slice(0, headline(kind).length)).toBe(headline(kind));
    expect(/^Her (plan|decision tree|controller|shield).*:$/m.test(file)).toBe(Boolean(kind.wins || kind.optimises));
  },
  c: (file, kind) => expect(file).toContain(isShield(kind) ? "alpaga_start(alpaga_shield *" : "alpaga_start(alpaga_controller *"),
  python: (file, kind) => expect(file).toContain(isShield(kind) ? "\nclass Shield:" : "\nclass Controller:"),
  shield(file, kind) {
    expectResult(file, kind);
    expect(JSON.parse(file).game.initial).toHaveLength(kind.starts ?? 2);
  },
  csv: (file, kind) => expect(count(file, /^\d+,/gm)).toBe(resultOf(kind).strategy.length),
  latex: (file, kind) => expect(count(file, /^\d+ & /gm)).toBe(resultOf(kind).strategy.length),
  paritysol: (file) => expect(file).toBe("paritysol 2;\n0 0 1;\n1 0;\n2 0 2;\n"),
  controller: (file, kind) => expect(JSON.parse(file).states[0]).toHaveProperty(kind.isAlmost && !kind.optimises && !kind.isSearched ? "draw" : "action"),
  "controller-dot": (file, kind) => expect(drawnStates(file)).toBe(JSON.parse(command(kind, "-o", "controller")).states.length),
  hoa: (file) => expect(file).toMatch(/^HOA: v1\n[^]*\nState: 0\n[^]*--END--\n$/),
  plan: (file, { word }) => expect(file).toBe(`${word}\n`),
  tree: (file, { word }) => expect(file.match(/(?<=play ).*/g).join(" ")).toBe(word),
  "tree-dot": (file, { word }) => expect(count(file, /class="state"/g)).toBe(word.split(" ").length),
  chain: (file) => expect(file).toMatch(/^\/\/ Check: [PR].*\ndtmc$/m),
  steps: (file) => expect(file).toMatch(/\. Done\. .*\n$/),
  knowledge: (file, kind) => expect(verdictOf(file)).toBe(kind.wins),
  "knowledge-dot": (file, kind) => expect(file).toContain(`s0 [id=s0, class="state ${kind.wins ? "won" : "lost"}`),
  dot: (file, kind) => expect(drawnStates(file)).toBe(resultOf(kind).states),
  // A .gii file has no chance, so only a sure verdict carries over.
  gii: (file, kind) => expect(verdictOf(file)).toBe(verdictOf(kind.text, "--win=sure")),
  formatted: (file, kind) => expect(verdictOf(file, ...flags(kind))).toBe(kind.wins),
};

const timeless = (file) => file?.replace(/"timesMs":\{.*?\}/, "");

/** Chromium drops the eleventh download of a quick series, so the files are taken by way of the clipboard. */
async function copied(page, menu) {
  await page.evaluate(() => navigator.clipboard.writeText(""));
  await menu.getByRole("button", { name: /^Cop/ }).click();
  await expect.poll(() => clipboard(page)).not.toBe("");
  return clipboard(page);
}

for (const kind of KINDS) {
  const options = Object.entries(kind.options ?? {});

  test(`every view serves ${kind.name}, or says why not`, async ({ page, site, host }) => {
    const attributes = options.map(([name, value]) => `${name}="${value}"`).join(" ");
    const show = (view) => lecture({ page, site, host }, `<alpaga-game view="${view}" ${attributes}>${kind.text}</alpaga-game>`);
    const views = listed(await (await show("?")).getByRole("alert").textContent());
    expect(views.toSorted()).toEqual(Object.keys(VIEWS).toSorted());
    for (const view of views) {
      await test.step(view, async () => {
        const game = await show(view);
        await expect(status(game).first()).toContainText(headline(kind));
        await (kind.refused[view] ? expect(game.locator(".results")).toContainText(kind.refused[view]) : VIEWS[view](game, kind));
        await expect(game.locator(".results")).not.toContainText(/--[a-z]/);
      });
    }
  });

  test(`every export serves ${kind.name} alike in each front end, or says why not`, async ({ page, site }) => {
    await page.goto(`${site.url}?${new URLSearchParams(options)}${fragment(kind.text)}`);
    await expect(status(page)).toContainText(headline(kind));
    const given = Object.fromEntries(options.map(([name, value]) => [name.replace("from-init", "fromInit"), value === "true" || value]));
    const fromApi = (name) =>
      page.evaluate(async ([url, ...call]) => (await import(url)).exportAs(...call).then((file) => ({ file }), ({ message }) => ({ message })), [`${site.url}embed.js`, kind.text, name, given]);
    const names = listed((await fromApi("?")).message);
    expect(names.toSorted()).toEqual(Object.keys(EXPORTS).toSorted());

    const [menu, inPage] = [page.getByRole("group", { name: "Export" }), { files: [], refusals: [] }];
    for (const label of await menu.getByRole("option").allTextContents()) {
      await menu.getByLabel("Export as").selectOption(label);
      const refusal = menu.locator("span.faint", { hasNotText: "Exploring…" });
      await expect(button(menu, "Download").or(refusal)).toBeVisible();
      if (await refusal.isVisible()) inPage.refusals.push(await refusal.textContent());
      else inPage.files.push(timeless(await copied(page, menu)));
    }
    const served = [];
    for (const name of names) {
      await test.step(name, async () => {
        const [{ file, message }, reason] = [await fromApi(name), kind.refused[name]];
        if (reason) {
          expect(() => command(kind, "-o", name)).toThrow(reason);
          expect(message).toMatch(reason);
          expect(message).not.toMatch(/--[a-z]/);
        } else {
          expect(timeless(file), message).toBe(timeless(command(kind, "-o", name)));
          EXPORTS[name](file, kind);
          // The editor has its own button for the formatted text.
          if (name !== "formatted" && !kind.unlisted?.includes(name)) served.push(timeless(file));
        }
      });
    }
    expect(inPage.files).toEqual(served);
    // The menu leaves out what is refused, unless only making it shows that.
    const late = [(kind.wins || kind.optimises) && kind.refused.plan, ...(kind.refused.tree === ENDLESS ? [ENDLESS, ENDLESS] : [])];
    expect(inPage.refusals).toEqual(late.filter(Boolean).map((reason) => expect.stringMatching(reason)));
    expect(inPage.refusals.join()).not.toMatch(/--[a-z]/);
  });
}

// A win and a loss of one model, whose texts differ in a constant alone.
for (const win of ["sure", "almost"]) {
  test(`with the verdict hidden, no view tells a ${win} win from a loss`, async ({ page, site, host }) => {
    const text = BLIND.replace("const N = 3;", "const N = 3;\nconst LEAST;").replace("x - 1, 1", "x - 1, LEAST");
    expect([1, 2].map((least) => verdictOf(text, `--win=${win}`, `--const=LEAST=${least}`))).toEqual([true, false]);
    for (const view of Object.keys(VIEWS)) {
      for (const least of [1, 2]) {
        const game = await lecture({ page, site, host }, `<alpaga-game view="${view}" verdict="false" win="${win}" const="LEAST=${least}">${text}</alpaga-game>`);
        await expect(status(game)).toContainText("Can Player 1");
        await expect(game.locator(".panel:visible").locator(".board, .canvas .state, textarea").first(), view).toBeVisible();
        await expect(game.locator(".alpaga"), view).not.toContainText(/she wins|loses|may lose|is lost|No strategy|Winning cells|Whatever happens|machine|Hint|Be Player 2|allowed|barred|checked|✓|✗/i);
      }
    }
  });
}
