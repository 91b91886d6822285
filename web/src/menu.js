// A button that opens a list of actions. A `select` would act at each arrow key on the way to the wanted entry.

export class Menu {
  #button;
  #list;
  #contents = "";

  constructor(button, onChoose) {
    this.#button = button;
    this.#list = Object.assign(document.createElement("div"), { className: "menu", role: "menu", hidden: true });
    button.after(this.#list);
    Object.assign(button, { ariaHasPopup: "menu", ariaExpanded: "false" });
    button.addEventListener("click", () => this.#show(this.#list.hidden));
    this.#list.addEventListener("keydown", (event) => this.#press(event));
    this.#list.addEventListener("click", ({ target }) => {
      const entry = target.closest("button");
      if (!entry) return;
      this.#close();
      onChoose(entry.value);
    });
    for (const kind of ["pointerdown", "focusin"]) {
      document.addEventListener(kind, ({ target }) => {
        if (target !== button && !this.#list.contains(target)) this.#show(false);
      });
    }
  }

  /** Each entry has a `value`, a `text` and perhaps an `about`. */
  fill(entries) {
    const contents = JSON.stringify(entries);
    if (contents === this.#contents) return;
    this.#contents = contents;
    const element = ({ value, text, about }) => {
      const entry = Object.assign(document.createElement("button"), { value, role: "menuitem", tabIndex: -1 });
      entry.append(text);
      if (about) entry.append(" ", Object.assign(document.createElement("small"), { textContent: about }));
      return entry;
    };
    this.#list.replaceChildren(...entries.map(element));
  }

  #show(isShown) {
    this.#list.hidden = !isShown;
    this.#button.ariaExpanded = String(isShown);
    if (!isShown) return;
    const { left, bottom } = this.#button.getBoundingClientRect();
    this.#list.style.top = `${bottom}px`;
    this.#list.style.maxHeight = `${innerHeight - bottom - 8}px`;
    this.#list.style.left = "0";
    this.#list.style.left = `${Math.max(Math.min(left, innerWidth - this.#list.offsetWidth), 0)}px`;
    this.#list.firstChild?.focus();
  }

  #close() {
    this.#show(false);
    this.#button.focus();
  }

  #press(event) {
    const entries = [...this.#list.children];
    const at = entries.indexOf(document.activeElement);
    const following = [...entries.slice(at + 1), ...entries.slice(0, at + 1)];
    const byLetter = following.find((entry) => entry.textContent.toLowerCase().startsWith(event.key.toLowerCase()));
    const moves = { ArrowDown: following[0], ArrowUp: entries.at(at - 1), Home: entries[0], End: entries.at(-1) };
    const next = event.key.length === 1 ? byLetter : moves[event.key];
    if (event.key === "Escape") this.#close();
    else if (next) next.focus();
    else return;
    event.preventDefault();
  }
}
