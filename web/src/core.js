// The core as the page sees it: requests wait their turn, and one that goes wrong costs only the worker.

// Work that has not heeded Stop by then is ended with its worker.
const PATIENCE_MS = 2500;

const newAddress = () => URL.createObjectURL(new Blob(["."], { type: "text/plain" }));
const lastingAddress = newAddress();

export class Core {
  #worker = null;
  #waiting = [];
  #running = null;
  #readySince = Infinity;
  #page;

  /**
   * `page` gives `widths()`, and hears of `news(list)`, `reply(reply, request)`, `busy(isBusy)`,
   * `mishap(kind, request)` and `unfit(reason)`.
   */
  constructor(page) {
    this.#page = page;
  }

  /** Starts a new worker. What was waiting is for the same session only after a mishap. */
  start(request) {
    this.#worker?.terminate();
    this.#finish();
    this.#worker = new Worker(new URL(WORKER_FILE, import.meta.url), { type: "module" });
    this.#worker.onmessage = ({ data }) => this.#receive(data);
    this.#worker.onerror = (event) => this.#page.unfit(event.message ?? "its worker did not start");
    this.#readySince = Infinity;
    this.#waiting = [request, ...(request.mishap ? this.#waiting : [])];
    this.#sendNext();
  }

  ask(request) {
    this.#waiting.push(request);
    this.#sendNext();
  }

  /** Whether a request that `matches` is still to be sent. */
  isWaiting(matches) {
    return this.#waiting.some(matches);
  }

  /** Ends the work at hand, and drops the keys and clicks that the tree got meanwhile. */
  stop() {
    const running = this.#running;
    if (!running || running.timer) return;
    // A start that is stopped gives up the kept session, so a stray Esc must not do it.
    if (running.request.ask === "start" && performance.now() - this.#readySince < PATIENCE_MS) return;
    this.#waiting = this.#waiting.filter(({ ask }) => ask !== "gesture");
    URL.revokeObjectURL(running.stopAddress);
    running.timer = setTimeout(() => this.#fail("stopped"), PATIENCE_MS);
  }

  #sendNext() {
    if (this.#running) return;
    const request = this.#waiting.shift();
    this.#page.busy(request !== undefined);
    if (!request) return;
    const stopAddress = newAddress();
    this.#running = { request, stopAddress };
    const message = JSON.stringify({ ...request, ...this.#page.widths() });
    this.#worker.postMessage({ message, stopAddress, lastingAddress });
  }

  #finish() {
    const running = this.#running;
    this.#running = null;
    clearTimeout(running?.timer);
    if (running) URL.revokeObjectURL(running.stopAddress);
    return running?.request;
  }

  #fail(kind) {
    const request = this.#finish();
    this.#page.mishap(request.ask === "start" ? "start" : kind, request);
  }

  #receive({ isReady, news, reply, mishap, unfit }) {
    if (isReady) this.#readySince = performance.now();
    if (news) this.#page.news(news.map((json) => JSON.parse(json)));
    if (mishap) this.#fail(mishap);
    if (unfit) this.#page.unfit(unfit);
    if (reply) {
      try {
        this.#page.reply(JSON.parse(reply), this.#running.request);
      } finally {
        this.#finish();
        this.#sendNext();
      }
    }
  }
}
