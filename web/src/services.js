// What the core calls in its worker. `src/web/bindings.rs` has the other side.

// Often enough for Stop to seem immediate, and for answers to seem to come one by one.
const PAUSE_MS = 80;

let stopAddress = null;
let lastLook = 0;
let news = [];

export const milliseconds = () => performance.now();

export function tell(json) {
  news.push(json);
}

export function sendNews() {
  if (news.length) postMessage({ news });
  news = [];
}

/** Begins a request, which is to stop once nothing is at this address any more. */
export function watch(address) {
  stopAddress = address;
  lastLook = performance.now();
}

// A busy worker gets no messages, and shared memory needs headers that static hosts do not send. But it can ask
// for a blob and wait, and the page can take that blob away.
export function isThere(address) {
  try {
    const request = new XMLHttpRequest();
    request.open("GET", address, false);
    request.send();
    return request.status === 200;
  } catch {
    return false;
  }
}

export function takeStop() {
  if (performance.now() - lastLook < PAUSE_MS) return false;
  sendNews();
  const isStopped = stopAddress !== null && !isThere(stopAddress);
  if (isStopped) stopAddress = null;
  lastLook = performance.now();
  return isStopped;
}

const BYTES_OF_ARGUMENT = 8;
let filling = [];
const takeArguments = function () {
  return arguments.length;
};

/** A call's arguments go on the stack, and the browser throws if they do not fit. */
export function hasStackFor(bytes) {
  const count = bytes / BYTES_OF_ARGUMENT;
  if (filling.length !== count) filling = Array.from({ length: count }, () => 0);
  try {
    return takeArguments.apply(null, filling) === count;
  } catch {
    return false;
  }
}
