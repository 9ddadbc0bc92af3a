// A screen for browsers that need a window, and a pointer on it.

import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { expect, test as base } from "./support";

/** The window that a file is dragged from. It lies to the right of any browser's. */
const SOURCE = { x: 1500, y: 100 };

/** Starts a program, and waits for the line with which it says that it is ready. */
async function start(command, args, env = process.env) {
  const child = spawn(command, args, { env });
  let errors = "";
  child.stderr.on("data", (chunk) => (errors += chunk));
  const ended = once(child, "close");
  const [line] = await Promise.race([once(child.stdout, "data"), ended.then(() => Promise.reject(new Error(`${command} ended: ${errors}`)))]);
  return { child, line: String(line).trim(), stop: () => (child.kill(), ended) };
}

/** Drags a file from another program to a place on the screen, as from a file manager. */
async function drop(env, path, { x, y }) {
  const pointer = (...args) => promisify(execFile)("xdotool", args.map(String), { env });
  // Debian's own Python is the one that has GTK.
  const source = await start("/usr/bin/python3", [join(import.meta.dirname, "drag_source.py"), path, String(SOURCE.x), String(SOURCE.y)], env);
  try {
    await pointer("mousemove", SOURCE.x + 90, SOURCE.y + 50, "mousedown", 1);
    let [said, moves] = ["", 0];
    source.child.stdout.on("data", (chunk) => (said += chunk));
    // The two programs agree on a drop only while the pointer moves.
    const wiggleUntil = (word, x, y) => expect.poll(() => pointer("mousemove", x + (moves++ % 20), y).then(() => said), { intervals: [100] }).toContain(word);
    await wiggleUntil("dragging", SOURCE.x + 20, SOURCE.y + 50);
    await wiggleUntil("welcome", x, y);
    await pointer("mouseup", 1);
    await expect.poll(() => said).toContain("dropped");
  } finally {
    await source.stop();
  }
}

export const test = base.extend({
  /** `env` puts a program on the screen, and keeps what it stores out of the user's home. */
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
  desktop: async ({}, use) => {
    base.skip(process.platform !== "linux", "Xvfb and WebKitGTK need Linux");
    const screen = await start("Xvfb", ["-displayfd", "1", "-nolisten", "tcp", "-screen", "0", "1700x1000x24"]);
    const home = mkdtempSync(join(tmpdir(), "alpaga-"));
    const folders = Object.fromEntries(["CACHE", "CONFIG", "DATA"].map((kind) => [`XDG_${kind}_HOME`, home]));
    const env = { ...process.env, ...folders, DISPLAY: `:${screen.line}`, GDK_BACKEND: "x11", MOZ_ENABLE_WAYLAND: "0", NO_AT_BRIDGE: "1", MESA_SHADER_CACHE_DISABLE: "true" };
    const dropFile = (name, content, place) => {
      writeFileSync(join(home, name), content);
      return drop(env, join(home, name), place);
    };
    await use({ env, dropFile });
    await screen.stop();
    rmSync(home, { recursive: true, maxRetries: 5 });
  },
});
