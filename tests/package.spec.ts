import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { unzipSync } from "fflate";
import { DOORS, expect, family, ROOT, serve, status, test, WINS } from "./support";

const packed = (extension) => join(ROOT, "target/pack", readdirSync(join(ROOT, "target/pack")).find((name) => name.endsWith(extension)));
let project;
const run = (command, ...args) => execFileSync(command, args, { cwd: project, encoding: "utf8", timeout: 100_000 });
const write = (name, content) => {
  mkdirSync(dirname(join(project, name)), { recursive: true });
  writeFileSync(join(project, name), content);
};

test.beforeEach(() => {
  project = mkdtempSync(join(tmpdir(), "alpaga-"));
  write("package.json", '{"type": "module"}');
  run("npm", "install", "--offline", "--no-audit", "--silent", packed(".tgz"));
});
test.afterEach(() => rmSync(project, { recursive: true }));

test("the tarball solves and cancels in Node, and lets the process end", () => {
  write("main.js", `import { solve } from "alpaga";
    const stopped = await solve(${JSON.stringify(family("primes 9"))}, { signal: AbortSignal.timeout(100) }).catch((error) => error.name);
    const results = await Promise.all(["bdd", "enumerative"].map((cpre) => solve(${JSON.stringify(DOORS)}, { cpre })));
    console.log(stopped, results.map((result) => result.initialWinning).join());`);
  expect(run("node", "main.js")).toBe("TimeoutError true,true\n");
});

test("the tarball's types take a right call and refuse wrong ones", () => {
  write("main.ts", `import { type Report, simulate, solve } from "alpaga";
    const result: Report = await solve("", { cpre: "bdd", fromInit: true });
    export const names: string[][] = [result.strategy[0].cell, (await simulate("")).state.rounds[0].knowledge];
    // @ts-expect-error there is no such variant
    await solve("", { cpre: "quantum" });
    // @ts-expect-error the verdict is no string
    export const verdict: string = result.initialWinning;`);
  for (const [module, resolution] of [["nodenext", "nodenext"], ["esnext", "bundler"]]) {
    expect(run(join(ROOT, "node_modules/.bin/tsc"), "--noEmit", "--strict", "--target", "es2022", "--module", module, "--moduleResolution", resolution, "main.ts")).toBe("");
  }
});

test("the tarball works through a bundler", async ({ page }) => {
  write("index.html", `<script type="module" src="main.js"></script><alpaga-game example="doors" view="all"></alpaga-game>`);
  write("main.js", `import { solve } from "alpaga"; solve(${JSON.stringify(DOORS)}).then((result) => (document.title = result.strategy.length));`);
  run(join(ROOT, "node_modules/.bin/vite"), "build", "--base", "./");
  const site = await serve(join(project, "dist"));
  await page.goto(site.url);
  await expect(page).toHaveTitle("4");
  await expect(page.locator(".canvas .state")).toHaveCount(6);
  await expect(page.getByRole("textbox", { name: "Game file" })).toContainText("catLeft");
  site.close();
});

test("the tarball works inside a Web Worker", async ({ page }) => {
  write("index.html", `<script type="module" src="main.js"></script>`);
  write("main.js", `new Worker(new URL("./worker.js", import.meta.url), { type: "module" }).onmessage = ({ data }) => (document.title = data);`);
  write("worker.js", `import { solve } from "alpaga"; solve(${JSON.stringify(DOORS)}, { timeout: 60 }).then((result) => result.strategy.length, String).then(postMessage);`);
  run(join(ROOT, "node_modules/.bin/vite"), "build", "--base", "./");
  const site = await serve(join(project, "dist"));
  await page.goto(site.url);
  await expect(page).toHaveTitle("4");
  site.close();
});

test("the tarball and the zip hold the notices", () => {
  const notices = readFileSync(join(ROOT, "dist/NOTICES.txt"));
  expect(notices.equals(readFileSync(join(project, "node_modules/alpaga/NOTICES.txt")))).toBe(true);
  expect(notices.equals(unzipSync(readFileSync(packed(".zip")))["alpaga/NOTICES.txt"])).toBe(true);
});

test("the zip is the whole site", async ({ page }) => {
  for (const [name, content] of Object.entries(unzipSync(readFileSync(packed(".zip"))))) write(name, content);
  const site = await serve(join(project, "alpaga"));
  await page.goto(site.url);
  await expect(status(page)).toContainText(WINS);
  await page.goto(`${site.url}manual/tutorial.html`);
  await expect(status(page).first()).toContainText(WINS);
  site.close();
});
