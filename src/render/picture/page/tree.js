// A window on a tree's drawing, which can be moved and zoomed.

import { Drawing } from "./drawing.js";

// In pixels: around the tree, and how far a click may slip.
const MARGIN = 16;
const SLIP = 5;
// Left to itself, a tree is as large as fits within these bounds. By hand it goes further.
const USUAL_ZOOM = { least: 0.7, most: 1.3 };
const ZOOM = { least: 0.002, most: 4, step: 1.25 };
// Below this no text can be read, and drawing it would only take time.
const LEGIBLE_ZOOM = 0.4;
// How far beyond each side of the window a large tree is drawn, as a share of the window.
const RESERVE = 0.25;
// What < and > move by, as a share of the width.
const PAN = 0.3;

const clamp = (value, least, most) => Math.min(Math.max(value, least), most);
const contains = (outer, inner) =>
  [0, 1].every((axis) => outer[axis] <= inner[axis] && inner[axis + 2] <= outer[axis + 2]);

export class TreePicture {
  drawing;
  #size = [0, 0];
  #corner = [0, 0];
  #zoom = 1;
  #isZoomedByHand = false;
  /** The part of the drawing that is in the document. */
  #drawn = null;
  #window;
  #sheet;

  /** `onTouch` gets the index of a node that is clicked. */
  constructor(element, onTouch) {
    this.#window = element;
    element.classList.add("tree");
    element.role = "tree";
    element.tabIndex = 0;
    this.#sheet = element.appendChild(document.createElement("div"));
    this.drawing = new Drawing(this.#sheet);
    this.#followPointers(onTouch);
    element.addEventListener("wheel", (event) => this.#turnWheel(event), { passive: false });
    new ResizeObserver(() => this.settle()).observe(element);
  }

  /**
   * Takes a tree, which is drawn once a node is selected. If it has grown from the last one, `same` is a node's index
   * `before` and `after`, and that node stays still.
   */
  show(drawing, same) {
    const before = this.drawing.nodes[same?.before]?.box;
    if (before) {
      const after = drawing.nodes[same.after].box;
      const middle = (box, axis) => box[axis] + box[axis + 2] / 2;
      this.#corner = this.#corner.map(
        (at, axis) => at + (middle(before, axis) - middle(after, axis)) * this.#scale(axis),
      );
    } else {
      this.#isZoomedByHand = false;
      this.#zoom = USUAL_ZOOM.least;
      this.#corner = [MARGIN, MARGIN];
    }
    this.#size = drawing.size;
    this.drawing.replace(drawing);
  }

  select(index) {
    this.#window.setAttribute("aria-activedescendant", this.drawing.select(index));
    this.#drawn = null;
    this.settle();
  }

  /** Brings all of the tree into sight if that can be done, and else the current node with its children. */
  settle() {
    const { nodes, current } = this.drawing;
    const node = nodes[current];
    if (!node || !this.#window.clientWidth) return;
    const room = this.#room();
    if (!this.#isZoomedByHand) {
      const [x, y, width, height] = node.box;
      const zoom = clamp(this.#fittingZoom(), USUAL_ZOOM.least, USUAL_ZOOM.most);
      this.#zoomAt(
        zoom,
        [x + width / 2, y + height / 2].map((at, axis) => this.#corner[axis] + at * this.#scale(axis)),
      );
    }
    const wanted = [...node.children.map((child) => nodes[child].box).reverse(), node.box];
    for (const axis of [0, 1]) {
      const spare = room[axis] - this.#size[axis] * this.#scale(axis);
      if (spare < 0) this.#corner[axis] = clamp(this.#corner[axis], MARGIN + spare, MARGIN);
      else if (!this.#isZoomedByHand) this.#corner[axis] = MARGIN + (axis === 0 ? spare / 2 : 0);
      for (const box of wanted) {
        const [start, end] = [box[axis], box[axis] + box[axis + 2]].map((at) => at * this.#scale(axis));
        this.#corner[axis] = Math.max(Math.min(this.#corner[axis], MARGIN + room[axis] - end), MARGIN - start);
      }
    }
    this.#place();
  }

  /** Does what a key asks of the picture itself. Says whether it was such a key. */
  press(key) {
    const middle = this.#room().map((side) => MARGIN + side / 2);
    if (key === "]") this.#zoomByHand(ZOOM.step, middle);
    else if (key === "[") this.#zoomByHand(1 / ZOOM.step, middle);
    else if (key === ">") this.#pan(-PAN * this.#room()[0], 0);
    else if (key === "<") this.#pan(PAN * this.#room()[0], 0);
    else if (key === "0") this.#fit();
    else return false;
    return true;
  }

  #room() {
    return [this.#window.clientWidth, this.#window.clientHeight].map((side) => Math.max(side - 2 * MARGIN, 1));
  }

  #fittingZoom() {
    return Math.min(...this.#room().map((side, axis) => side / this.#size[axis]));
  }

  #fit() {
    if (!this.drawing.nodes.length) return;
    this.#zoom = clamp(this.#fittingZoom(), ZOOM.least, USUAL_ZOOM.most);
    this.#isZoomedByHand = this.#zoom < USUAL_ZOOM.least;
    this.#corner = [MARGIN + (this.#room()[0] - this.#size[0] * this.#scale(0)) / 2, MARGIN];
    this.#place();
  }

  /** What is at `point` of the window stays there. */
  #zoomAt(zoom, point) {
    const inDrawing = point.map((at, axis) => (at - this.#corner[axis]) / this.#scale(axis));
    this.#zoom = zoom;
    this.#corner = point.map((at, axis) => at - inDrawing[axis] * this.#scale(axis));
  }

  #zoomByHand(factor, point) {
    this.#isZoomedByHand = true;
    this.#zoomAt(clamp(this.#zoom * factor, ZOOM.least, ZOOM.most), point);
    this.#place();
  }

  /** A part of the tree always stays in the window. */
  #pan(...distance) {
    const room = this.#room();
    const moved = (at, axis) =>
      clamp(at + distance[axis], 3 * MARGIN - this.#size[axis] * this.#scale(axis), room[axis] - MARGIN);
    this.#corner = this.#corner.map(moved);
    this.#place();
  }

  // The sheet is a layer of its own, so moving it draws nothing again.
  #place() {
    const [x, y] = this.#corner.map(Math.round);
    this.#sheet.style.transform = `translate(${x}px, ${y}px)`;
    this.drawing.scale(this.#scale(0), this.#scale(1));
    if (this.#isDistant()) {
      this.#drawn = null;
      this.drawing.drawOutline();
    } else if (!this.#drawn || !contains(this.#drawn, this.#region(0))) {
      this.#drawn = this.#region(RESERVE);
      this.drawing.drawRegion(this.#drawn);
    }
  }

  /** An outline shrinks no further along a side that fits, or a broad tree would become a line. */
  #scale(axis) {
    if (!this.#isDistant()) return this.#zoom;
    return clamp(this.#room()[axis] / this.#size[axis], this.#zoom, LEGIBLE_ZOOM);
  }

  #isDistant() {
    return this.drawing.isLarge && this.#zoom < LEGIBLE_ZOOM;
  }

  /** The part of the drawing that is in the window, and a share more on each side. */
  #region(share) {
    const sides = this.#room().map((side) => side + 2 * MARGIN);
    const at = (part) => sides.map((side, axis) => (part * side - this.#corner[axis]) / this.#zoom);
    return [...at(-share), ...at(1 + share)];
  }

  #pointOf(event) {
    const { left, top } = this.#window.getBoundingClientRect();
    return [event.clientX - left, event.clientY - top];
  }

  #turnWheel(event) {
    event.preventDefault();
    const unit = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 20;
    const [across, down] = [event.deltaX * unit, event.deltaY * unit];
    // Two fingers that pinch a touchpad come as Ctrl with the wheel.
    if (event.ctrlKey || event.metaKey) this.#zoomByHand(ZOOM.step ** clamp(-down / 25, -1, 1), this.#pointOf(event));
    else if (event.shiftKey) this.#pan(-across - down, 0);
    else this.#pan(-across, -down);
  }

  /** One pointer drags, and two zoom. One that has not moved is a click, which from afar goes near. */
  #followPointers(onTouch) {
    const points = new Map();
    const distance = (one, other) => Math.hypot(one[0] - other[0], one[1] - other[1]);
    let isDrag = false;
    this.#window.addEventListener("pointerdown", (event) => {
      if (event.isPrimary) points.clear();
      if (event.button === 0) points.set(event.pointerId, this.#pointOf(event));
      isDrag = points.size > 1;
    });
    this.#window.addEventListener("pointermove", (event) => {
      const [before, now] = [points.get(event.pointerId), this.#pointOf(event)];
      if (!before || !event.buttons || (!isDrag && distance(before, now) < SLIP)) return;
      isDrag = true;
      this.#window.setPointerCapture(event.pointerId);
      const [, other] = [...points].find(([id]) => id !== event.pointerId) ?? [];
      if (other) this.#zoomByHand(distance(now, other) / Math.max(distance(before, other), 1), other);
      else this.#pan(now[0] - before[0], now[1] - before[1]);
      points.set(event.pointerId, now);
    });
    for (const end of ["pointerup", "pointercancel"]) {
      this.#window.addEventListener(end, (event) => points.delete(event.pointerId));
    }
    this.#window.addEventListener("click", (event) => {
      const node = event.target.closest("[data-index]");
      if (isDrag) return;
      if (this.#isDistant()) this.#zoomByHand(USUAL_ZOOM.least / this.#zoom, this.#pointOf(event));
      else if (node) onTouch(Number(node.dataset.index));
    });
  }
}
