// The SVG of what `canvas.rs` has laid out. Of a large tree, only the nodes near the window are in the document.

import { writeRuns } from "./lines.js";

const SVG = "http://www.w3.org/2000/svg";
// In pixels: around a node's highlight, and from the top of a text to its baseline.
const HALO = 3;
const ASCENT = 14;
// A browser lays out this many nodes at once without a pause.
const MOST_ALWAYS_DRAWN = 300;

function add(parent, tag, attributes = {}) {
  const element = document.createElementNS(SVG, tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  return parent.appendChild(element);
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

/** The left, top, right and bottom of a node with the edge that leads to it. */
function boundsOf({ box: [left, top, width, height], items }) {
  const bounds = [left, top, left + width, top + height];
  for (const { path, at, width: length } of items) {
    const points = path ?? (at ? [at[0], at[1] - ASCENT, at[0] + length, at[1]] : []);
    points.forEach((value, place) => {
      const axis = place % 2;
      bounds[axis] = Math.min(bounds[axis], value);
      bounds[axis + 2] = Math.max(bounds[axis + 2], value);
    });
  }
  return bounds;
}

const overlap = (one, other) => [0, 1].every((axis) => one[axis] <= other[axis + 2] && other[axis] <= one[axis + 2]);

let drawings = 0;

export class Drawing {
  /** Each has its `parent`, besides what `canvas.rs` gives. */
  nodes = [];
  /** The indices of those that no fold hides, depth first. */
  unhidden = [];
  current = 0;
  #svg;
  #size = [0, 0];
  #id = `tree-${drawings++}`;
  #folded = new Set();
  #elements = new Map();
  #highlight;
  #outline;
  #near;

  constructor(parent) {
    this.#svg = add(parent, "svg", { role: "none", preserveAspectRatio: "none" });
    const marker = { id: `${this.#id}-arrow`, viewBox: "0 0 8 8", refX: 8, refY: 4, markerWidth: 7, markerHeight: 7 };
    add(add(this.#svg, "marker", { ...marker, orient: "auto" }), "path", { d: "M0,0 L8,4 L0,8 z" });
    this.#highlight = add(this.#svg, "rect", { class: "highlight", rx: 5 });
    this.#outline = add(this.#svg, "g", { class: "outline" });
    this.#near = add(this.#svg, "g");
  }

  get isLarge() {
    return this.nodes.length > MOST_ALWAYS_DRAWN;
  }

  /** Nothing of it is in the document until a region is drawn. */
  replace({ nodes, size }) {
    this.nodes = nodes;
    this.#size = size;
    this.#svg.setAttribute("viewBox", `0 0 ${size.join(" ")}`);
    Object.assign(nodes[0], { parent: null, level: 1 });
    nodes.forEach((node, index) => {
      node.bounds = boundsOf(node);
      for (const child of node.children) Object.assign(nodes[child], { parent: index, level: node.level + 1 });
    });
    this.current = 0;
    this.#folded.clear();
    this.#startOver();
  }

  scale(across, down) {
    this.#svg.setAttribute("width", this.#size[0] * across);
    this.#svg.setAttribute("height", this.#size[1] * down);
  }

  isUnfolded(index) {
    return this.nodes[index].children.length > 0 && !this.#folded.has(index);
  }

  /** Hides what is under a node, or shows it again. The rest stays where it is. */
  toggleFold(index) {
    if (!this.#folded.delete(index) && this.nodes[index].children.length) this.#folded.add(index);
    this.#startOver();
  }

  /** Gives the id that its element has. */
  select(index) {
    this.#elements.get(this.current)?.setAttribute("aria-selected", false);
    this.#elements.get(index)?.setAttribute("aria-selected", true);
    this.current = index;
    for (const [name, value] of Object.entries(around(this.nodes[index].box)))
      this.#highlight.setAttribute(name, value);
    return `${this.#id}-${index}`;
  }

  /** Draws the nodes that meet a region, or all of a small tree. */
  drawRegion(region) {
    this.#outline.replaceChildren();
    this.#drawOnly((index) => !this.isLarge || overlap(this.nodes[index].bounds, region));
  }

  /** Draws all the edges and frames, and no text: a large tree as it looks from afar. */
  drawOutline() {
    this.#drawOnly(() => false);
    if (this.#outline.firstChild) return;
    const paths = { faint: "", success: "", failure: "", notice: "" };
    for (const { path, frame, tone } of this.unhidden.flatMap((index) => this.nodes[index].items)) {
      if (path && tone) paths[tone] += `M${path.join(" ")}`;
      if (frame && tone) paths[tone] += `M${frame[0]} ${frame[1]}H${frame[2]}V${frame[3]}H${frame[0]}Z`;
    }
    for (const [tone, d] of Object.entries(paths)) add(this.#outline, "path", { d, class: tone });
  }

  #startOver() {
    this.#elements.clear();
    this.#near.replaceChildren();
    this.#outline.replaceChildren();
    this.unhidden = [];
    const pending = [0];
    while (pending.length) {
      const index = pending.pop();
      this.unhidden.push(index);
      if (this.isUnfolded(index)) for (const child of this.nodes[index].children.toReversed()) pending.push(child);
    }
  }

  /** The current node is always there, and all stay depth first: a screen reader needs both. */
  #drawOnly(isWanted) {
    let last = null;
    for (const index of this.unhidden) {
      let element = this.#elements.get(index);
      if (index !== this.current && !isWanted(index)) {
        element?.remove();
        this.#elements.delete(index);
        continue;
      }
      if (!element) {
        element = this.#near.insertBefore(this.#elementOf(index), last ? last.nextSibling : this.#near.firstChild);
        this.#elements.set(index, element);
      }
      last = element;
    }
  }

  #elementOf(index) {
    const node = this.nodes[index];
    const element = add(document.createDocumentFragment(), "g", {
      id: `${this.#id}-${index}`,
      role: "treeitem",
      "data-index": index,
      "aria-level": node.level,
      "aria-label": node.words,
      "aria-selected": index === this.current,
    });
    if (node.children.length || node.hasMore) element.setAttribute("aria-expanded", this.isUnfolded(index));
    add(element, "rect", { ...around(node.box), rx: 5, class: this.#folded.has(index) ? "target folded" : "target" });
    for (const item of node.items) drawItem(element, item, `${this.#id}-arrow`);
    return element;
  }
}
