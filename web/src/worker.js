// Runs the core, away from the page.

import instantiate, { answer } from "../generated/narrows.js";
import coreAddress from "../generated/narrows_bg.wasm";
import { isThere, sendNews, watch } from "./services.js";

const ready = instantiate({ module_or_path: new URL(coreAddress, location.href) }).then(() =>
  postMessage({ isReady: true }),
);
let canWatch = null;

onmessage = async ({ data: { message, stopAddress, lastingAddress } }) => {
  try {
    await ready;
  } catch (error) {
    return postMessage({ unfit: String(error) });
  }
  // Where no blob can be read, every request would seem to be stopped. There, Stop ends the worker.
  canWatch ??= isThere(lastingAddress);
  watch(canWatch ? stopAddress : null);
  try {
    const reply = answer(message);
    sendNews();
    postMessage({ reply });
  } catch (error) {
    sendNews();
    postMessage({ mishap: /call stack|recursion/i.test(error.message) ? "stack" : "crash" });
  }
};
