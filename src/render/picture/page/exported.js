// The exported page. It has no core to lay a tree out again, so a fold only hides what is under it.

import { lineElement } from "./lines.js";
import { TreePicture } from "./tree.js";

const { panels, program } = JSON.parse(document.getElementById("data").textContent);
const part = (id) => document.getElementById(id);
const picture = new TreePicture(part("tree"), touch);
const { drawing } = picture;
let panel;

function select(index) {
  if (index === undefined || index === null) return;
  picture.select(index);
  part("why").replaceChildren(...(panel.reasons[index] ?? []).map(lineElement));
}

function toggleFold(index) {
  drawing.toggleFold(index);
  select(index);
}

function touch(index) {
  if (index === drawing.current || !drawing.isUnfolded(index)) toggleFold(index);
  else select(index);
}

const neighbour = (distance) => drawing.unhidden[drawing.unhidden.indexOf(drawing.current) + distance];

const moves = {
  ArrowDown: () => select(neighbour(1)),
  ArrowUp: () => select(neighbour(-1)),
  ArrowRight: (here) => (drawing.isUnfolded(here) ? select(neighbour(1)) : toggleFold(here)),
  ArrowLeft: (here) => (drawing.isUnfolded(here) ? toggleFold(here) : select(drawing.nodes[here].parent)),
  Home: () => select(0),
  End: () => select(drawing.unhidden.at(-1)),
};

function show(chosen) {
  panel = chosen;
  picture.show(panel.drawing);
  select(0);
  part("caption").textContent = panel.caption ?? "";
  for (const each of panels) each.button.setAttribute("aria-pressed", each === panel);
  part("tree").focus();
}

part("tree").addEventListener("keydown", (event) => {
  if (event.metaKey || event.ctrlKey !== event.altKey) return;
  if (Object.hasOwn(moves, event.key)) moves[event.key](drawing.current);
  else if (!picture.press(event.key)) return;
  event.preventDefault();
});
for (const each of panels) {
  each.button = part("strategies").appendChild(document.createElement("button"));
  each.button.textContent = each.title;
  each.button.onclick = () => show(each);
}
for (const line of program) part("program").append(lineElement(line));
document.body.classList.toggle("plain", !panels[0].reasons.length);
show(panels[0]);
