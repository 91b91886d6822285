// The program's side of the page: the editor, its files and its errors.

import { part } from "./dom.js";
import { Editor } from "./editor.js";
import { Menu } from "./menu.js";
import { base64Of } from "./transfer.js";

// The text is checked after this long without a key.
const PAUSE_MS = 250;
// Past the largest program that the core reads, which then says so.
const MOST_UPLOADED = 32 << 20;

export class Program {
  editor;
  #store;
  #core;
  #menu;
  #words = {};
  #firstExample = "";
  /** Set while there is a change that the core has not been sent. */
  #timer = null;

  /** `ask` sends a request after any change, and `onDraft` hears that the text is no longer the loaded one. */
  constructor(store, core, { ask, onDraft }) {
    this.#store = store;
    this.#core = core;
    this.editor = new Editor(part("editor"), {
      labelledBy: "program-title",
      onLoad: () => ask({ ask: "load" }),
      onChange: () => {
        store.writeFile(this.editor.name, this.editor.text);
        onDraft(this.editor.name);
        this.#listFiles();
        clearTimeout(this.#timer);
        this.#timer = setTimeout(() => this.sendChange(), PAUSE_MS);
      },
    });
    part("load").onclick = () => ask({ ask: "load" });
    this.#menu = new Menu(part("files"), (value) => this.#choose(value, ask));
    const upload = async (files) => {
      for (const file of files)
        ask({ ask: "upload", name: file.name, base64: await base64Of(file.slice(0, MOST_UPLOADED)) });
    };
    part("upload").onchange = ({ target }) => upload([...target.files]).finally(() => (target.value = ""));
    // The editor would paste a file that is dropped on it into the one that it has.
    const takeDrop = (event) => {
      if (!event.dataTransfer.types.includes("Files")) return;
      event.preventDefault();
      event.stopPropagation();
      if (event.type === "drop") upload([...event.dataTransfer.files]);
    };
    for (const kind of ["dragover", "drop"]) addEventListener(kind, takeDrop, { capture: true });
  }

  /** Whether the text has changed since the request that is being answered. */
  get isAhead() {
    return this.#timer !== null || this.#core.isWaiting(({ ask, name }) => ask === "edit" && name === this.editor.name);
  }

  sendChange() {
    if (this.#timer === null) return;
    clearTimeout(this.#timer);
    this.#timer = null;
    this.#core.ask({ ask: "edit", name: this.editor.name, text: this.editor.text });
  }

  /** Follows another tab. */
  takeFile(name, text) {
    if (text !== null && name === this.editor.name) this.editor.show(name, text);
    this.#core.ask(text === null ? { ask: "remove", name } : { ask: "edit", name, text });
    this.#listFiles();
  }

  take({ program, proof, newPrograms, status, menus }) {
    for (const { name, text } of newPrograms) this.#store.writeFile(name, text);
    // What was typed meanwhile is newer than the core's text of that file.
    if (program && !(program.name === this.editor.name && this.isAhead)) {
      this.sendChange();
      this.editor.show(program.name, program.text);
      part("file-name").textContent = program.name;
    }
    if (proof?.name === this.editor.name && !this.isAhead) this.#showProof(proof);
    if (status) {
      part("typed").hidden = !status.typed.length;
      part("typed").lastElementChild.textContent = status.typed.join("\n");
    }
    if (menus) {
      this.#words = menus.words;
      [[this.#firstExample]] = menus.examples;
    }
    this.#listFiles();
  }

  #showProof(proof) {
    this.editor.showProof(proof);
    const element = ({ severity, message, from: [line] }) => {
      const button = document.createElement("button");
      button.className = severity === "error" ? "failure" : "notice";
      button.textContent = `${line}: ${message.replaceAll("\n", "; ")}`;
      button.onclick = () => this.editor.goTo(line);
      return button;
    };
    part("faults").replaceChildren(...proof.faults.map(element));
  }

  #listFiles() {
    const names = this.#store.fileNames();
    const actions = ["newFlp", "newCurry", "open", ...(names.includes(this.editor.name) ? ["remove"] : [])];
    this.#menu.fill([
      ...actions.map((action) => ({ value: action, text: this.#words[action] })),
      ...names.map((name) => ({ value: `/${name}`, text: name })),
    ]);
  }

  #choose(value, ask) {
    if (value.startsWith("/")) ask({ ask: "open", name: value.slice(1) });
    if (value === "newFlp") ask({ ask: "create", extension: "flp" });
    if (value === "newCurry") ask({ ask: "create", extension: "curry" });
    if (value === "open") part("upload").click();
    if (value === "remove" && confirm(`${this.editor.name}\n${this.#words.reallyRemove}`)) {
      ask({ ask: "remove", name: this.editor.name });
      this.#store.removeFile(this.editor.name);
      // The session still has the text of a file that it has loaded.
      if (!part("load").classList.contains("due")) ask({ ask: "example", name: this.#firstExample });
    }
  }
}
