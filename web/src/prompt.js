// The text box of the prompt: Enter, the history and Tab.

const MOST_REMEMBERED = 200;

function commonStart(texts) {
  let [start] = texts;
  for (const text of texts) while (!text.startsWith(start)) start = start.slice(0, -1);
  return start;
}

export class Prompt {
  #box;
  #store;
  #onLine;
  /** How many entries back the history is being looked at, and what was being typed before that. */
  #back = 0;
  #unsent = "";
  /** The text that Tab was last pressed in. Pressed there again, it leaves the box. */
  #completed = null;

  constructor(box, store, { onLine, onComplete }) {
    this.#box = box;
    this.#store = store;
    this.#onLine = onLine;
    box.addEventListener("input", () => this.#fitRows());
    box.addEventListener("keydown", (event) => {
      if (event.isComposing || event.shiftKey || event.ctrlKey || event.altKey || event.metaKey) return;
      const [before, after] = [box.value.slice(0, box.selectionStart), box.value.slice(box.selectionEnd)];
      if (event.key === "Enter") this.send();
      else if (event.key === "ArrowUp" && !before.includes("\n")) this.#recall(1);
      else if (event.key === "ArrowDown" && !after.includes("\n")) this.#recall(-1);
      else if (event.key === "Tab" && before.trim() && box.value !== this.#completed) {
        this.#completed = box.value;
        onComplete(before.split("\n").at(-1));
      } else return;
      event.preventDefault();
    });
  }

  send() {
    const text = this.#box.value;
    const history = this.#history();
    if (text.trim() && text !== history.at(-1))
      this.#store.prefer("history", [...history, text].slice(-MOST_REMEMBERED));
    this.#back = 0;
    this.#set("");
    this.#onLine(text);
  }

  complete({ start, replacements }) {
    const end = this.#box.selectionStart;
    if (this.#box.value !== this.#completed || !replacements.length) return;
    const common = commonStart(replacements);
    if (common.length > start.length) this.#box.setRangeText(common, end - start.length, end, "end");
  }

  #history() {
    return this.#store.preference("history") ?? [];
  }

  #recall(distance) {
    const history = this.#history();
    if (this.#back === 0) this.#unsent = this.#box.value;
    this.#back = Math.min(Math.max(this.#back + distance, 0), history.length);
    this.#set(this.#back === 0 ? this.#unsent : history.at(-this.#back));
  }

  #set(text) {
    this.#box.value = text;
    this.#completed = null;
    this.#fitRows();
  }

  #fitRows() {
    this.#box.rows = Math.min(this.#box.value.split("\n").length, 6);
  }
}
