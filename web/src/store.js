// What the browser keeps. The keys and their values are a stored format: see "What is kept" in docs/web.md.

// Pages of one host share a storage, so each keeps to its own folder.
const PREFIX = `narrows 1 ${new URL(".", location.href).pathname} `;
const FILE = "file ";

class Shelf {
  #storage;
  #onRefusal;
  /** What the browser would not take. It lasts until the page is closed. */
  #refused = new Map();

  constructor(name, onRefusal) {
    this.#onRefusal = onRefusal;
    try {
      this.#storage = window[name];
    } catch {
      // The user has forbidden it, which the first write will tell.
    }
  }

  get(key) {
    return this.#refused.get(key) ?? this.#storage?.getItem(PREFIX + key) ?? null;
  }

  set(key, text) {
    try {
      this.#storage.setItem(PREFIX + key, text);
      this.#refused.delete(key);
    } catch {
      this.#refused.set(key, text);
      this.#onRefusal();
    }
  }

  remove(key) {
    this.#refused.delete(key);
    this.#storage?.removeItem(PREFIX + key);
  }

  keys() {
    const own = Object.keys(this.#storage ?? {}).filter((key) => key.startsWith(PREFIX));
    return [...new Set([...own.map((key) => key.slice(PREFIX.length)), ...this.#refused.keys()])];
  }

  getJson(key) {
    try {
      return JSON.parse(this.get(key));
    } catch {
      return null;
    }
  }

  setJson(key, value) {
    this.set(key, JSON.stringify(value));
  }
}

export class Store {
  /** The link whose session is at work, or `null` for the student's own. */
  visited = null;
  #lasting;
  #ofTab;

  /** `onFile` hears of a file that another tab has changed or removed. */
  constructor({ onRefusal, onFile }) {
    this.#lasting = new Shelf("localStorage", onRefusal);
    this.#ofTab = new Shelf("sessionStorage", onRefusal);
    addEventListener("storage", ({ key, newValue }) => {
      if (key?.startsWith(PREFIX + FILE)) onFile(key.slice((PREFIX + FILE).length), newValue);
    });
  }

  fileNames() {
    const keys = this.#lasting.keys().filter((key) => key.startsWith(FILE));
    return keys.map((key) => key.slice(FILE.length)).sort();
  }

  files() {
    return Object.fromEntries(this.fileNames().map((name) => [name, this.#lasting.get(FILE + name)]));
  }

  writeFile(name, text) {
    this.#lasting.set(FILE + name, text);
  }

  removeFile(name) {
    this.#lasting.remove(FILE + name);
  }

  /** That of this tab, if it has any: each of several keeps its own. */
  ownWork() {
    return this.#ofTab.getJson("work") ?? this.#lasting.getJson("work");
  }

  /** What was done in this tab since the link was opened. */
  workOn(link) {
    return this.#ofTab.getJson(`visit ${link}`);
  }

  keep(work) {
    if (this.visited !== null) return this.#ofTab.setJson(`visit ${this.visited}`, work);
    this.#lasting.setJson("work", work);
    this.#ofTab.setJson("work", work);
  }

  preference(name) {
    return this.#lasting.getJson(name);
  }

  prefer(name, value) {
    this.#lasting.setJson(name, value);
  }
}
