// The lines above the prompt.

import { lineElement, writeRuns } from "../../src/render/picture/page/lines.js";

// Older lines go, so that the page stays quick.
const MOST_LINES = 3000;

export class Transcript {
  #element;
  #progress;
  /** What an action is writing. */
  #written = null;
  /** The first line of the latest result, while that should stay in sight. */
  #start = null;

  constructor(element, progress) {
    this.#element = element;
    this.#progress = progress;
    // The last line stays in sight when a banner or a keyboard takes some of the room.
    let height = 0;
    new ResizeObserver(() => {
      if (element.clientHeight < height) element.scrollTop += height - element.clientHeight;
      height = element.clientHeight;
    }).observe(element);
  }

  take(list) {
    for (const { line, row, written, progress, clear } of list) {
      if (line) this.#add(lineElement(line));
      if (row) this.#add(writeRuns(document.createElement("div"), row)).className = "row";
      if (written !== undefined) this.#write(written);
      if (progress !== undefined) this.#progress.textContent = progress ?? "";
      if (clear !== undefined) this.clear();
    }
    while (this.#element.childElementCount > MOST_LINES) this.#element.firstChild.remove();
    this.#element.scrollTop = this.#element.scrollHeight;
  }

  /** After a request. A lesson is read from the start of its paragraph, however much its commands have printed. */
  finish({ isLesson }) {
    this.#progress.textContent = "";
    if (isLesson && this.#start?.isConnected) this.#element.scrollTop = this.#start.offsetTop;
    this.#start = null;
    this.#written = null;
  }

  clear() {
    this.#element.replaceChildren();
    this.#written = null;
  }

  #add(element) {
    this.#written = null;
    if (!this.#start) element.dataset.startsResult = "";
    this.#start ??= element;
    return this.#element.appendChild(element);
  }

  #write(text) {
    const line = this.#written ?? this.#add(Object.assign(document.createElement("div"), { className: "written" }));
    line.append(text);
    this.#written = text.endsWith("\n") ? null : line;
  }
}
