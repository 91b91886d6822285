// Goals that do not end, or outgrow the browser.

import assert from "node:assert/strict";
import { asStudent, inBrowser } from "./page.js";

inBrowser();

const PROGRAM = "spin -> spin\ngrow(X) -> grow(s(X))\nnat -> 0 | s(nat)\nid(X) -> X\nsoon -> 0 | spin";

async function begin(student) {
  await student.open();
  await student.write(PROGRAM);
  await student.type("kept -> 0");
}

async function assertNothingIsLost(student) {
  assert.equal(await student.program(), PROGRAM);
  assert.match(await student.type("id(kept)"), /^0\n1 answer/m);
}

asStudent("Stop ends an endless goal, whose answers so far are shown", async (student) => {
  await begin(student);
  await student.send("soon");
  await student.page.locator("#transcript").getByText("0", { exact: true }).waitFor();
  assert.equal(await student.page.locator("body").getAttribute("aria-busy"), "true");
  await student.send("meanwhile -> kept");
  await student.click("Stop");
  assert.match(await student.text("#typed"), /meanwhile/);
  assert.match(await student.text("#transcript"), /1 answer so far; interrupted \(needed\)\. :more goes on/);
  await assertNothingIsLost(student);
});

asStudent("Esc ends a run in the tree", async (student) => {
  await begin(student);
  await student.type(":goal spin", ":view");
  await student.page.keyboard.press("n");
  await student.press("Escape");
  assert.equal(await student.text("#remark"), "interrupted");
  await assertNothingIsLost(student);
});

asStudent("work that cannot hear Stop is ended with its worker", async (student) => {
  await student.page.addInitScript(() => (URL.revokeObjectURL = () => {}));
  await begin(student);
  await student.send("spin");
  await student.click("Stop");
  assert.match(await student.text("#transcript"), /error: interrupted\nRestored/);
  await assertNothingIsLost(student);
});

asStudent("the memory limit ends a goal, and its memory is free again", async (student) => {
  await begin(student);
  assert.match(await student.type(":set memory 48", "grow(0)"), /stopped by the memory limit of 48 MiB/);
  await assertNothingIsLost(student);
});

asStudent("a term that is too deep ends its goal", async (student) => {
  await begin(student);
  const written = `${"id(".repeat(20_000)}0${")".repeat(20_000)}`;
  for (const goal of [written, "id^100000(X)"]) {
    const said = await student.type(":set engine stepper", goal);
    assert.match(said, /too deep for the\s+browser's\s+stack/);
    assert.doesNotMatch(said, /Restored/);
  }
  await assertNothingIsLost(student);
});

asStudent("answers without end stop at what the page can show", async (student) => {
  await begin(student);
  await student.type(":set answers all", "nat");
  assert.match(await student.text("#transcript"), /as much of one result as this page shows[^]*:more goes on/);
});

asStudent("a tree of 2,000 nodes has text for what is in sight, and an outline from afar", async (student) => {
  await student.open("#example=leq&goal=X+Y+Z<=U+V+W");
  await student.page.getByRole("tree").first().focus();
  while (!/ [2-9]\d{3} nodes/.test(await student.text(".side >> nth=0"))) await student.press("+");
  await student.press("End");
  const [number] = (await student.current()).split(" ");
  assert.match(await student.text("#pane"), new RegExp(`^Node ${number}\\n`));
  const near = await student.nodes();
  assert.ok(near.length > 3 && near.length < 300, `${near.length} nodes`);
  await student.press("<", "<", "<", "<", "<", "<");
  assert.notDeepEqual(await student.nodes(), near);
  await student.press("0");
  const outline = await student.page.locator(".outline .faint").first().getAttribute("d");
  assert.ok(outline.split("M").length > 2000);
});
