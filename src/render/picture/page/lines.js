// Sets the lines of `markup_json.rs`. A user's text is only ever set as text.

/** Appends the runs of a line, each a text or a text with its classes, to an element of HTML or SVG. */
export function writeRuns(parent, runs) {
  const tag = parent instanceof SVGElement ? "tspan" : "span";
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
