// A solver's worker, in a browser or in Node: first it is sent the module, and then one request at a time.

import { initSync, work } from "./generated/alpaga.js";
import { buffers, type Message } from "./host.js";

const isMessage = (message: WebAssembly.Module | Message): message is Message => Array.isArray(message);

/** A string sent back says why the worker can do no more. */
export function serve(message: WebAssembly.Module | Message, post: (reply: Message | string, transfer: ArrayBuffer[]) => void): void {
  try {
    if (isMessage(message)) work(message[0], message[1], (...reply) => post(reply, buffers(reply)));
    else initSync({ module: message });
  } catch (error) {
    post(error instanceof WebAssembly.RuntimeError ? `it may have run out of memory (${error.message})` : String(error), []);
  }
}
