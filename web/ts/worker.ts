import type { Message } from "./host.js";
import { serve } from "./serve.js";

self.onmessage = ({ data }: MessageEvent<WebAssembly.Module | Message>) => {
  serve(data, (reply, transfer) => self.postMessage(reply, { transfer }));
};
self.onmessageerror = () => self.postMessage("the browser could not pass it the WebAssembly module");
