// The trees, their buttons and the pane. Each gesture goes to the core, which answers with a scene.

import { writeRuns } from "../../src/render/picture/page/lines.js";
import { TreePicture } from "../../src/render/picture/page/tree.js";
import { fill, part } from "./dom.js";

const NAMED_KEYS = /^(Arrow(Up|Down|Left|Right)|Page(Up|Down)|Home|End|Enter|Backspace)$/;

class Side {
  strategy = null;
  hasFocus = false;
  #numbers = [];

  constructor(section, act) {
    this.section = section;
    [this.heading, this.tree] = section.children;
    this.picture = new TreePicture(this.tree, (index) => {
      act({ kind: "touch", strategy: this.strategy, node: this.#numbers[index] });
    });
  }

  show(side) {
    this.section.hidden = !side;
    if (!side) return;
    ({ strategy: this.strategy, hasFocus: this.hasFocus } = side);
    this.section.classList.toggle("aside", !side.hasFocus);
    this.heading.replaceChildren();
    writeRuns(this.heading, side.heading);
    if (side.picture) {
      const { drawing, numbers, isNewTree } = side.picture;
      const kept = [side.current, this.#numbers[this.picture.drawing.current], 0].map((number) => ({
        before: this.#numbers.indexOf(number),
        after: numbers.indexOf(number),
      }));
      this.picture.show(drawing, isNewTree ? null : kept.find(({ before, after }) => before >= 0 && after >= 0));
      this.#numbers = numbers;
    }
    this.picture.select(Math.max(this.#numbers.indexOf(side.current), 0));
  }
}

export class Stage {
  #sides;
  #act;
  #topic = "Enter";

  /** `act` sends a gesture, and `isBehind` says whether earlier ones are still waiting. */
  constructor({ act, isBehind, onLeave, runLine }) {
    this.#act = act;
    this.#sides = [...part("trees").querySelectorAll(".side")].map((section) => new Side(section, act));
    for (const side of this.#sides) {
      side.tree.addEventListener("keydown", (event) => {
        // A key that is held must not run on after it is let go.
        if (event.repeat && isBehind()) event.preventDefault();
        else this.#press(event, side, onLeave);
      });
      // A click brings the focus by itself.
      side.tree.addEventListener("keyup", ({ key }) => key === "Tab" && this.#takeFocus(side));
    }
    part("strategy").onchange = ({ target: { value } }) => {
      if (this.#sides[0].section.hidden) runLine(`:strategy ${value}`);
      else act({ kind: "pick", strategy: value });
    };
    part("beside").onchange = ({ target }) => act({ kind: "beside", strategy: target.value || null });
    part("rows").onclick = () => {
      const inRows = part("rows").ariaPressed !== "true";
      part("rows").ariaPressed = String(inRows);
      act({ kind: "arrange", inRows });
    };
    for (const button of document.querySelectorAll("[data-key]")) {
      const { key } = button.dataset;
      button.onclick = () => {
        const isForPictures = this.#sides.every(({ picture }) => picture.press(key));
        if (!isForPictures) act({ kind: "key", key });
      };
    }
    for (const tab of document.querySelectorAll("[data-topic]")) {
      tab.onclick = () => act({ kind: "topic", key: tab.dataset.topic });
    }
  }

  /** For a core that has just started. */
  reset() {
    part("rows").ariaPressed = "false";
  }

  focus() {
    this.#focused().tree.focus();
  }

  offer(strategies, none) {
    const entries = strategies.map(([name, applies]) => ({ value: name, text: name, disabled: !applies }));
    fill(part("strategy"), entries);
    fill(part("beside"), [{ value: "", text: none }, ...entries]);
  }

  show({ sides, topic, title, pane, remark }, strategyOfPrompt) {
    const hadFocus = this.#sides.some(({ tree }) => tree === document.activeElement);
    // Each is laid out in the room that both leave.
    this.#sides.forEach((side, at) => (side.section.hidden = !sides[at]));
    this.#sides.forEach((side, at) => side.show(sides[at]));
    if (hadFocus && document.activeElement === document.body) this.focus();
    part("strategy").value = sides.find((side) => side.hasFocus)?.strategy ?? strategyOfPrompt;
    part("beside").value = sides.find((side) => !side.hasFocus)?.strategy ?? "";
    part("remark").replaceChildren();
    writeRuns(part("remark"), remark);
    this.#topic = topic;
    for (const tab of document.querySelectorAll("[data-topic]")) tab.ariaPressed = String(tab.dataset.topic === topic);
    const rows = [[[title, "heading"]], ...pane].map((row) => writeRuns(document.createElement("div"), row));
    part("pane").replaceChildren(...rows.slice(title ? 0 : 1));
  }

  #focused() {
    return this.#sides.find((side) => side.hasFocus && !side.section.hidden) ?? this.#sides[0];
  }

  #takeFocus(side) {
    if (!side.hasFocus) this.#act({ kind: "focus", strategy: side.strategy });
  }

  #press(event, side, onLeave) {
    const { key } = event;
    // Ctrl with Alt is how some keyboards type [ and ].
    const isShortcut = event.metaKey || event.ctrlKey !== event.altKey;
    if (isShortcut && !"[]<>".includes(key)) return;
    if (key === "s") part("strategy").focus();
    else if ((key === "q" || key === "Escape") && this.#topic !== "Enter") this.#act({ kind: "topic", key: "Enter" });
    else if (key === "q") onLeave();
    else if (key.length > 1 && !NAMED_KEYS.test(key)) return;
    else if (!side.picture.press(key)) {
      this.#takeFocus(side);
      this.#act({ kind: "key", key });
    }
    event.preventDefault();
  }
}
