import { button, choices, downloaded, expect, family, fragment, history, LOSES, LOST, paste, status, tab, test, WINS } from "./support";

const solvers = (page) => page.workers().filter((worker) => worker.url().includes("worker-"));

/** The worker that keeps the shown run is the one that is asked when a filter is typed. */
async function keeper(page) {
  const workers = solvers(page);
  for (const worker of workers) await worker.evaluate(() => self.addEventListener("message", () => (self.wasAsked = true)));
  await page.getByLabel("Filter by state").fill("nowhere");
  await expect(page.getByText("No winning cell has such a state.")).toBeVisible();
  await page.getByLabel("Filter by state").clear();
  await expect(page.getByText("No winning cell has such a state.")).toBeHidden();
  const asked = await Promise.all(workers.map((worker) => worker.evaluate(() => self.wasAsked).catch(() => false)));
  expect(asked.filter(Boolean)).toHaveLength(1);
  return workers[asked.indexOf(true)];
}

const breakDown = (worker) => worker.evaluate(() => (self.onmessage = () => reportError(new Error("broken on purpose"))));

test("the main thread holds no game, whichever view is open", async ({ page, site }) => {
  await page.addInitScript(() => {
    const instantiate = WebAssembly.instantiate;
    WebAssembly.instantiate = async (...given) => {
      const instance = await instantiate(...given);
      window.memory ??= instance.exports?.memory;
      return instance;
    };
  });
  const text = `game
    observables done endobservables
    module field
      x : [1..500] init any;
      y : [1..400] init any;
      done : bool;
      [wait] true -> true;
      [stop] true -> (done' = true);
    endmodule
    objective F done;
    draw "🤖" at (mod(x, 8), mod(y, 8));`;
  await page.goto(site.url + fragment(text));
  await expect(status(page)).toContainText(WINS, { timeout: 60_000 });
  await expect(page.getByText("400,000 states")).toBeVisible();
  await expect(page.getByRole("figure", { name: "Board" })).toBeVisible();
  await tab(page, "Play");
  await choices(page).first().click();
  await expect(history(page)).toHaveCount(2);
  await tab(page, "Graph");
  await expect(page.locator(".canvas .state").first()).toBeVisible();
  // The states' names alone would take 8 MB.
  expect(await page.evaluate(() => window.memory.buffer.byteLength)).toBeLessThan(6e6);
});

test("an export is made from the kept run, with no second solve", async ({ page, site }) => {
  await page.goto(site.url + fragment(family("primes 5")));
  const menu = page.getByRole("group", { name: "Export" });
  await menu.getByLabel("Export as").selectOption("JSON");
  const times = async () => JSON.parse(await downloaded(page, button(menu, "Download"))).timesMs;
  const first = await times();
  expect(first.solve).toBeGreaterThan(0);
  for (let again = 0; again < 3; again++) expect(await times()).toEqual(first);
});

test("a solver that dies is reported and replaced", async ({ page, site }) => {
  await page.goto(site.url + fragment(LOST));
  await expect(status(page)).toHaveText(`${LOSES} checked`);
  const kept = await keeper(page);
  await breakDown(solvers(page).find((worker) => worker !== kept));
  await button(page, "Solve").click();
  await expect(status(page)).toContainText("stopped unexpectedly");
  await button(page, "Solve").click();
  await expect(status(page)).toHaveText(`${LOSES} checked`);
});

test("a result goes with the worker that kept it, and the next solve brings it back", async ({ page, site }) => {
  await page.goto(`${site.url}?example=doors`);
  await expect(status(page)).toContainText("strategy checked");
  await breakDown(await keeper(page));
  await tab(page, "Play");
  await expect(status(page)).toContainText("stopped unexpectedly");
  await expect(page.getByRole("tablist")).toHaveCount(0);
  await paste(page, LOST);
  await expect(status(page)).toHaveText(`${LOSES} checked`);
  await expect(page.getByText("Why she loses")).toBeVisible();
});

test("a solver that overruns its time limit is ended", async ({ page, site }) => {
  await page.goto(`${site.url}?example=doors&timeout=1`);
  await expect(status(page)).toContainText("strategy checked");
  const kept = await keeper(page);
  // It hangs just after it has said when it will be done.
  await solvers(page).find((worker) => worker !== kept).evaluate(() => {
    const post = self.postMessage.bind(self);
    self.postMessage = (reply) => {
      post(reply);
      for (const end = Date.now() + 60_000; Date.now() < end; );
    };
  });
  await button(page, "Solve").click();
  await expect(status(page)).toContainText("time limit of 1 s");
  await button(page, "Solve").click();
  await expect(status(page)).toContainText(WINS);
});
