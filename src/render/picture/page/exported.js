// The exported page. It has no core to lay a tree out again, so a fold only hides what is under it.
// It follows `tree.js` in one script.

const { panels, program } = JSON.parse(document.getElementById("data").textContent);
const part = (id) => document.getElementById(id);
const picture = new TreePicture(part("tree"), touch);
let panel;
let folded;

function select(index) {
  if (index === undefined || index === null) return;
  picture.select(index);
  part("why").replaceChildren(...(panel.reasons[index] ?? []).map(lineElement));
}

const isUnfolded = (index) => picture.nodes[index].children.length > 0 && !folded.has(index);

/** The nodes that no fold hides, depth first. */
function inSight() {
  const indices = [];
  const pending = [0];
  while (pending.length) {
    const index = pending.pop();
    indices.push(index);
    if (isUnfolded(index)) pending.push(...picture.nodes[index].children.toReversed());
  }
  return indices;
}

function toggleFold(index) {
  if (!picture.nodes[index].children.length) return;
  if (!folded.delete(index)) folded.add(index);
  picture.nodes[index].element.setAttribute("aria-expanded", isUnfolded(index));
  picture.nodes[index].element.classList.toggle("folded", folded.has(index));
  const shown = new Set(inSight());
  picture.nodes.forEach((node, at) => (node.element.style.display = shown.has(at) ? "" : "none"));
}

function touch(index) {
  if (index === picture.current || folded.has(index)) toggleFold(index);
  select(index);
}

function neighbour(distance) {
  const indices = inSight();
  return indices[indices.indexOf(picture.current) + distance];
}

const moves = {
  ArrowDown: () => select(neighbour(1)),
  ArrowUp: () => select(neighbour(-1)),
  ArrowRight: (here) => (isUnfolded(here) ? select(neighbour(1)) : toggleFold(here)),
  ArrowLeft: (here) => (isUnfolded(here) ? toggleFold(here) : select(picture.nodes[here].parent)),
  Home: () => select(0),
  End: () => select(inSight().at(-1)),
};

function show(chosen) {
  panel = chosen;
  folded = new Set();
  picture.show(panel.drawing);
  select(0);
  part("caption").textContent = panel.caption ?? "";
  for (const each of panels) each.button.setAttribute("aria-pressed", each === panel);
  part("tree").focus();
}

part("tree").addEventListener("keydown", (event) => {
  if (event.metaKey || event.ctrlKey !== event.altKey) return;
  if (Object.hasOwn(moves, event.key)) moves[event.key](picture.current);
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
