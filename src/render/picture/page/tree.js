// Draws what `canvas.rs` has laid out, and lets it be moved and zoomed. A user's text is only ever set as text.

const SVG = "http://www.w3.org/2000/svg";
// In pixels: around the tree, around a node's highlight, and how far a click may slip.
const MARGIN = 16;
const HALO = 3;
const SLIP = 5;
// Left to itself, a tree is as large as fits within these bounds. By hand it goes further.
const USUAL_ZOOM = { least: 0.8, most: 1.3 };
const ZOOM = { least: 0.002, most: 4, step: 1.25 };
// Below this no text can be read, and drawing it would only take time.
const LEGIBLE_ZOOM = 0.2;
// What < and > move by, as a share of the width.
const PAN = 0.3;

const clamp = (value, least, most) => Math.min(Math.max(value, least), most);

function add(parent, tag, attributes = {}) {
  const element = document.createElementNS(SVG, tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  return parent.appendChild(element);
}

/** Appends the runs of a line, each a text or a text with its classes, to an element of HTML or SVG. */
export function writeRuns(parent, runs) {
  const tag = parent.namespaceURI === SVG ? "tspan" : "span";
  for (const run of runs) {
    if (typeof run === "string") {
      parent.append(run);
    } else {
      const span = parent.appendChild(document.createElementNS(parent.namespaceURI, tag));
      [span.textContent] = run;
      span.setAttribute("class", run[1]);
    }
  }
  return parent;
}

/** An element of HTML for a line. One that wraps goes on under its own start. */
export function lineElement(runs) {
  const element = writeRuns(document.createElement("div"), runs);
  element.className = "line";
  const indentation = element.textContent.search(/\S|$/);
  element.style.setProperty("--hang", `${Math.min(indentation + 2, 24)}ch`);
  return element;
}

function drawItem(group, item, arrow) {
  const tone = item.tone ?? "";
  if (item.text) {
    const [x, y] = item.at;
    writeRuns(add(group, "text", { x, y, textLength: item.width, lengthAdjust: "spacingAndGlyphs" }), item.text);
  } else if (item.frame) {
    const [x, y, right, bottom] = item.frame;
    const rx = item.stroke === "thin" ? 0 : 4;
    add(group, "rect", { x, y, rx, width: right - x, height: bottom - y, class: `${item.stroke} ${tone}` });
  } else {
    const path = add(group, "polyline", { points: item.path.join(" "), class: tone });
    if (item.hasArrow) path.setAttribute("marker-end", `url(#${arrow})`);
  }
}

function around([x, y, width, height]) {
  return { x: x - HALO, y, width: width + 2 * HALO, height };
}

let pictures = 0;

export class TreePicture {
  /** Each has its `parent` and `level`, and the `element` that draws it, besides what `canvas.rs` gives. */
  nodes = [];
  current = 0;
  #size = [0, 0];
  #corner = [0, 0];
  #zoom = 1;
  #isZoomedByHand = false;
  #id = `tree-${pictures++}`;
  #window;
  #sheet;
  #svg;
  #highlight;
  #drawn;

  /** `onTouch` gets the index of a node that is clicked. */
  constructor(element, onTouch) {
    this.#window = element;
    element.classList.add("tree");
    element.role = "tree";
    element.tabIndex = 0;
    this.#sheet = element.appendChild(document.createElement("div"));
    this.#svg = add(this.#sheet, "svg", { role: "none" });
    const marker = { id: `${this.#id}-arrow`, viewBox: "0 0 8 8", refX: 8, refY: 4, markerWidth: 7, markerHeight: 7 };
    add(add(this.#svg, "marker", { ...marker, orient: "auto" }), "path", { d: "M0,0 L8,4 L0,8 z" });
    this.#highlight = add(this.#svg, "rect", { class: "highlight", rx: 5 });
    this.#drawn = add(this.#svg, "g");
    this.#followPointers(onTouch);
    element.addEventListener("wheel", (event) => this.#turnWheel(event), { passive: false });
    new ResizeObserver(() => this.settle()).observe(element);
  }

  /** Draws a tree. If it has grown from the last one, `same` is a node's index in each, and that node stays still. */
  show(drawing, same) {
    const before = this.nodes[same?.before]?.box;
    if (before) {
      const after = drawing.nodes[same.after].box;
      const middle = (box, axis) => box[axis] + box[axis + 2] / 2;
      this.#corner = this.#corner.map((at, axis) => at + (middle(before, axis) - middle(after, axis)) * this.#zoom);
    } else {
      this.#isZoomedByHand = false;
      this.#corner = [MARGIN, MARGIN];
    }
    this.nodes = drawing.nodes;
    this.#size = drawing.size;
    this.#svg.setAttribute("width", drawing.size[0]);
    this.#svg.setAttribute("height", drawing.size[1]);
    this.#drawNodes();
    this.current = 0;
  }

  select(index) {
    this.nodes[this.current]?.element.setAttribute("aria-selected", false);
    this.current = index;
    const { element, box } = this.nodes[index];
    element.setAttribute("aria-selected", true);
    this.#window.setAttribute("aria-activedescendant", element.id);
    for (const [name, value] of Object.entries(around(box))) this.#highlight.setAttribute(name, value);
    this.settle();
  }

  /** Brings all of the tree into sight if that can be done, and else the current node with its children. */
  settle() {
    const node = this.nodes[this.current];
    if (!node || !this.#window.clientWidth) return;
    const room = this.#room();
    if (!this.#isZoomedByHand) {
      const [x, y, width, height] = node.box;
      const zoom = clamp(this.#fittingZoom(), USUAL_ZOOM.least, USUAL_ZOOM.most);
      this.#zoomAt(zoom, [x + width / 2, y + height / 2].map((at, axis) => this.#corner[axis] + at * this.#zoom));
    }
    const wanted = [...node.children.map((child) => this.nodes[child].box).reverse(), node.box];
    for (const axis of [0, 1]) {
      const spare = room[axis] - this.#size[axis] * this.#zoom;
      if (spare >= 0 && !this.#isZoomedByHand) this.#corner[axis] = MARGIN + (axis === 0 ? spare / 2 : 0);
      for (const box of wanted) {
        const [start, end] = [box[axis], box[axis] + box[axis + 2]].map((at) => at * this.#zoom);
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

  #drawNodes() {
    const fragment = document.createDocumentFragment();
    Object.assign(this.nodes[0], { parent: null, level: 1 });
    // Depth first, which is the order in which a screen reader expects them.
    const pending = [0];
    while (pending.length) {
      const index = pending.pop();
      const node = this.nodes[index];
      node.element = add(fragment, "g", {
        id: `${this.#id}-${index}`,
        role: "treeitem",
        "data-index": index,
        "aria-level": node.level,
        "aria-label": node.words,
      });
      if (node.children.length || node.hasMore) node.element.setAttribute("aria-expanded", node.children.length > 0);
      add(node.element, "rect", { ...around(node.box), rx: 5, class: "target" });
      for (const item of node.items) drawItem(node.element, item, `${this.#id}-arrow`);
      for (const child of node.children.toReversed()) {
        Object.assign(this.nodes[child], { parent: index, level: node.level + 1 });
        pending.push(child);
      }
    }
    this.#drawn.replaceChildren(fragment);
  }

  #room() {
    return [this.#window.clientWidth, this.#window.clientHeight].map((side) => Math.max(side - 2 * MARGIN, 1));
  }

  #fittingZoom() {
    return Math.min(...this.#room().map((side, axis) => side / this.#size[axis]));
  }

  #fit() {
    this.#zoom = clamp(this.#fittingZoom(), ZOOM.least, USUAL_ZOOM.most);
    this.#isZoomedByHand = this.#zoom < USUAL_ZOOM.least;
    this.#corner = [MARGIN + (this.#room()[0] - this.#size[0] * this.#zoom) / 2, MARGIN];
    this.#place();
  }

  /** What is at `point` of the window stays there. */
  #zoomAt(zoom, point) {
    this.#corner = this.#corner.map((at, axis) => point[axis] + ((at - point[axis]) * zoom) / this.#zoom);
    this.#zoom = zoom;
  }

  #zoomByHand(factor, point) {
    this.#isZoomedByHand = true;
    this.#zoomAt(clamp(this.#zoom * factor, ZOOM.least, ZOOM.most), point);
    this.#place();
  }

  /** A part of the tree always stays in the window. */
  #pan(...distance) {
    const room = this.#room();
    const moved = (at, axis) => clamp(at + distance[axis], 3 * MARGIN - this.#size[axis] * this.#zoom, room[axis] - MARGIN);
    this.#corner = this.#corner.map(moved);
    this.#place();
  }

  // The sheet is a layer of its own, so moving it draws nothing again.
  #place() {
    const [x, y] = this.#corner.map(Math.round);
    this.#sheet.style.transform = `translate(${x}px, ${y}px)`;
    this.#svg.style.transform = `scale(${this.#zoom})`;
    this.#svg.classList.toggle("distant", this.#zoom < LEGIBLE_ZOOM);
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

  /** One pointer drags, and two zoom. One that has not moved is a click. */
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
      if (node && !isDrag) onTouch(Number(node.dataset.index));
    });
  }
}
