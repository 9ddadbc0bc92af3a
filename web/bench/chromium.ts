// Solves one game in Chromium for the benchmark: chromium.ts FILE VARIANT SECONDS [--from-init].
// In place of the variant it takes any options, as JSON. REPEAT_MS says how long the runs are repeated.
// Prints the verdict, the times of the fastest run and of the first, and the peak memory as JSON, or else `refused` and exits with 3.

import { readdirSync, readFileSync } from "node:fs";
import { chromium } from "@playwright/test";
import type * as Bindings from "../ts/generated/alpaga.js";
import type { SolverHost } from "../ts/host.js";

const [file, cpre, seconds, fromInit] = process.argv.slice(2);
const wasm = readdirSync("dist/assets").find((name) => name.endsWith(".wasm")) ?? "";
const files: Record<string, [string, Buffer]> = {
  "/": ["text/html", Buffer.from("")],
  "/game": ["text/plain", readFileSync(file)],
  "/alpaga.js": ["text/javascript", readFileSync("web/ts/generated/alpaga.js")],
  "/alpaga.wasm": ["application/wasm", readFileSync(`dist/assets/${wasm}`)],
};

/** Solves on the page's own thread, where the module's memory can be read. */
async function measure([url, options, repeatMs]: [string, Bindings.SolverOptions, number | null]): Promise<object> {
  const bindings = (await import(url)) as typeof Bindings;
  const { memory } = await bindings.default({ module_or_path: "/alpaga.wasm" });
  const host: SolverHost = {
    spawn: (onReply) => ({ post: (head, body) => void setTimeout(() => bindings.work(head, body, onReply)), rest() {}, terminate() {} }),
  };
  bindings.connect(host);
  const text = await (await fetch("/game")).text();
  const runs: { initialWinning: boolean; timesMs: Bindings.Times }[] = [];
  let [bytes, wholeMs] = [0, Infinity];
  // The first run also pays for compiling, so even a long game gets more.
  const [fewest, spell] = repeatMs === null ? [3, 10_000] : [2, repeatMs];
  for (const started = performance.now(); runs.length < fewest || (runs.length < 101 && performance.now() - started < spell); ) {
    const begun = performance.now();
    const result = await bindings.solve(text, options).catch(() => null);
    if (!result) return { refused: performance.now() - begun };
    wholeMs = Math.min(wholeMs, performance.now() - begun);
    runs.push({ initialWinning: result.initialWinning, timesMs: result.timesMs });
    bytes ||= memory.buffer.byteLength;
  }
  const ms = ({ parse, setup, solve, simplify }: Bindings.Times): number => parse + setup + solve + simplify;
  return { firstMs: runs[0].timesMs, ...runs.sort((a, b) => ms(a.timesMs) - ms(b.timesMs))[0], bytes, wholeMs };
}

const browser = await chromium.launch({ executablePath: process.env.CHROMIUM });
const page = await browser.newPage();
// Isolation gives the page a clock that is good to 5 µs.
const headers = { "cross-origin-opener-policy": "same-origin", "cross-origin-embedder-policy": "require-corp" };
await page.route("**/*", (route) => {
  const [contentType, body] = files[new URL(route.request().url()).pathname] ?? files["/"];
  return route.fulfill({ contentType, body, headers });
});
await page.goto("http://localhost/");
// tsx wraps named functions in this helper, which the page lacks.
await page.evaluate("globalThis.__name = (value) => value");
const chosen = (cpre.startsWith("{") ? JSON.parse(cpre) : { cpre }) as Bindings.SolverOptions;
const options = { timeout: Number(seconds), fromInit: fromInit === "--from-init", memory: 2048, ...chosen };
const repeatMs = process.env.REPEAT_MS ? Number(process.env.REPEAT_MS) : null;
const result = await page.evaluate(measure, ["/alpaga.js", options, repeatMs] as Parameters<typeof measure>[0]);
await browser.close();
console.log(JSON.stringify(result));
process.exitCode = "refused" in result ? 3 : 0;
