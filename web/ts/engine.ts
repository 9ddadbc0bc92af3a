// Starts the WebAssembly module in a browser. It is compiled once, and workers are sent the result.

import * as assets from "alpaga:assets";
import type { createEditor } from "./editor.js";
import init, { complete, connect, highlight, hover } from "./generated/alpaga.js";
import { buffers, type Message, type PageHost } from "./host.js";
import { layout } from "./layout.js";
import { causeOf, loadScript, once, startWorker } from "./loading.js";

async function compile(): Promise<WebAssembly.Module> {
  // A sandboxed frame has no origin, so without CORS headers it can load scripts but fetch nothing.
  if (assets.wasmScript && self.origin === "null") {
    const base64 = await loadScript<string>(assets.wasmScript);
    return WebAssembly.compile(Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0)));
  }
  const response = await fetch(assets.wasm);
  if (!response.ok) throw new Error(`the server answered ${response.status} for ${assets.wasm.href}`);
  const streams = response.headers.get("content-type") === "application/wasm";
  return streams ? WebAssembly.compileStreaming(response) : WebAssembly.compile(await response.arrayBuffer());
}

const loadEditor = once(() => loadScript<typeof createEditor>(assets.editor));

export interface Surroundings {
  playground: string | undefined;
  /** A script or a worker failed, perhaps because a deploy has taken its file away. */
  onMissing: () => void;
  onEdit?: () => void;
  zip?: PageHost["zip"];
}

export async function startEngine({ playground, onMissing, onEdit, zip }: Surroundings): Promise<void> {
  const module = await compile();
  await init({ module_or_path: module });
  const missing = (error: unknown): never => {
    onMissing();
    throw error;
  };
  const host: PageHost = {
    playground,
    zip,
    layout: (dot, signal) => layout(dot, signal, onMissing),
    async editor(parent, tell, onSolve) {
      const onText = (text: string): void => {
        onEdit?.();
        tell(text);
      };
      return (await loadEditor().catch(missing))(parent, { onText, onSolve, highlight, complete, hover });
    },
    spawn(onReply, onDeath) {
      const worker = startWorker(assets.worker);
      worker.onmessage = ({ data }: MessageEvent<Message | string>) => (typeof data === "string" ? onDeath(data) : onReply(...data));
      worker.onerror = (event) => {
        onMissing();
        onDeath(causeOf(event));
      };
      worker.postMessage(module);
      return {
        post: (...request) => worker.postMessage(request, buffers(request)),
        rest: () => undefined,
        terminate() {
          worker.onmessage = worker.onerror = null;
          worker.terminate();
        },
      };
    },
  };
  connect(host);
}
