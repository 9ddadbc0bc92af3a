// The API in Node. This file is also its own worker.

import { readFile } from "node:fs/promises";
import { parentPort, Worker, workerData } from "node:worker_threads";
import { wasm } from "alpaga:assets";
import { createApi } from "./api.js";
import init, * as bindings from "./generated/alpaga.js";
import { buffers, type Message, type SolverHost } from "./host.js";
import { once } from "./loading.js";
import { serve } from "./serve.js";

export type * from "./api.js";

const ROLE = "alpaga solver";

const ready = once(async () => {
  const module = await WebAssembly.compile(await readFile(wasm));
  await init({ module_or_path: module });
  const host: SolverHost = {
    spawn(onReply, onDeath) {
      // The parent's flags, such as --input-type, need not suit a file.
      const worker = new Worker(new URL(import.meta.url), { workerData: ROLE, execArgv: [] });
      worker.on("message", (data: Message | string) => (typeof data === "string" ? onDeath(data) : onReply(...data)));
      worker.on("error", (error) => onDeath(error.message));
      worker.postMessage(module);
      return {
        post(...request) {
          worker.ref();
          worker.postMessage(request, buffers(request));
        },
        rest: () => worker.unref(),
        terminate: () => void worker.removeAllListeners("message").removeAllListeners("error").on("error", () => undefined).terminate(),
      };
    },
  };
  bindings.connect(host);
  return bindings;
});

if (workerData === ROLE) {
  parentPort?.on("message", (message: WebAssembly.Module | Message) => {
    serve(message, (reply, transfer) => parentPort?.postMessage(reply, transfer));
  });
}

export const { solve, parse, check, simulate, shield, compare, exportAs } = createApi((work) => ready().then(work));
