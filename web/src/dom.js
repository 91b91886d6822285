// Small helps with the document.

export const part = (id) => document.getElementById(id);

/** How many characters of its font fit across an element. */
export function columnsOf(element) {
  const style = getComputedStyle(element);
  const ruler = new OffscreenCanvas(1, 1).getContext("2d");
  ruler.font = `${style.fontSize} ${style.fontFamily}`;
  const room = element.clientWidth - parseFloat(style.paddingLeft) - parseFloat(style.paddingRight);
  return Math.max(Math.floor(room / ruler.measureText("0").width), 0);
}

/** Gives a menu its entries, each with `value`, `text` and perhaps `disabled`, unless it has just those. */
export function fill(select, entries) {
  const contents = JSON.stringify(entries);
  if (select.contents === contents) return;
  select.contents = contents;
  select.replaceChildren(...entries.map((entry) => Object.assign(new Option(), entry)));
}
