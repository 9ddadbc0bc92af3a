// Times a first visit to the built site in Chromium, from the request to the verdict, over a link of 10 Mbit/s.

import { existsSync, readFileSync } from "node:fs";
import { createServer, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { extname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { gzipSync } from "node:zlib";
import { chromium } from "@playwright/test";

const BYTES_PER_MS = 10e6 / 8 / 1000;
const ROUND_TRIP_MS = 40;
const CHUNK_BYTES = 16_384;
const VISITS = 7;
const TYPES: Record<string, string> = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css", ".wasm": "application/wasm" };

const gzipped = new Map<string, Buffer>();
let sentBytes = 0;
/** When the link has carried all that it was given. All responses share it. */
let freeAt = 0;

// The server slows the link, since the browser's own throttling does not reach every worker.
async function respond(path: string, response: ServerResponse): Promise<void> {
  if (!existsSync(path)) return void response.writeHead(404).end();
  const body = gzipped.get(path) ?? gzipSync(readFileSync(path));
  gzipped.set(path, body);
  await sleep(ROUND_TRIP_MS);
  response.writeHead(200, { "content-type": TYPES[extname(path)] ?? "text/plain", "content-encoding": "gzip" });
  for (let at = 0; at < body.length && !response.destroyed; at += CHUNK_BYTES) {
    const chunk = body.subarray(at, at + CHUNK_BYTES);
    freeAt = Math.max(freeAt, performance.now()) + chunk.length / BYTES_PER_MS;
    await sleep(freeAt - performance.now());
    response.write(chunk);
    sentBytes += chunk.length;
  }
  response.end();
}

const server = createServer((request, response) => {
  const name = new URL(request.url ?? "", "http://host").pathname.slice(1) || "index.html";
  void respond(join("dist", name), response);
});
await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));

/** With a new browser, so that nothing is cached. */
async function visit(): Promise<{ ms: number; bytes: number }> {
  const browser = await chromium.launch({ executablePath: process.env.CHROMIUM });
  const page = await browser.newPage();
  sentBytes = 0;
  await page.goto(`http://127.0.0.1:${(server.address() as AddressInfo).port}/`, { waitUntil: "commit" });
  const verdict = await page.waitForFunction(`document.querySelector("[role=status]")?.textContent.includes("Player 1") && performance.now()`);
  const result = { ms: Number(await verdict.jsonValue()), bytes: sentBytes };
  await browser.close();
  return result;
}

// The first visit also pays for compressing the files.
await visit();
const visits = [];
while (visits.length < VISITS) visits.push(await visit());
server.close();
visits.sort((a, b) => a.ms - b.ms);
const [median, slowest] = [visits[VISITS >> 1], visits[VISITS - 1]];
const seconds = (ms: number): string => `${(ms / 1000).toFixed(2)} s`;
console.log(`A verdict after ${seconds(median.ms)} and ${(median.bytes / 1e6).toFixed(2)} MB (median of ${VISITS}; the slowest took ${seconds(slowest.ms)}).`);
