// Editing, solving, exploring, and what a reload keeps.

import assert from "node:assert/strict";
import { mkdtemp, readFile, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Student, asStudent, inBrowser, inProject, narrows } from "./page.js";

inBrowser();

const DOUBLE = "double(0) -> 0\ndouble(s(X)) -> s(s(double(X)))";
const ODD = `'</script><b>&"'`;

asStudent("a first visit shows a tree, and a goal is solved by the editor's rules", async (student) => {
  await student.open();
  assert.equal((await student.nodes()).length, 9);
  await student.write(DOUBLE);
  assert.match(await student.type("double(X) == s(s(0))"), /true {2}\{X\/s\(0\)\}\n1 answer/);
  assert.equal(await student.current(), "#0 double(X) ≈ s(s(0))");
  assert.equal(await student.page.locator(".cm-line .operation").first().innerText(), "double");
});

asStudent("an error is marked at its place, and no goal is solved by older rules", async (student) => {
  await student.open();
  await student.write("% año 😀\nf(X) -> 0\ng('😀', X) -> f(X))");
  await student.page.locator(".cm-lintRange-error").waitFor();
  assert.equal(await student.text(".cm-lintRange-error"), ")");
  assert.match(await student.text("#faults"), /^3: /);
  const refusal = await student.type("0 + 0");
  assert.match(refusal, /mend it first/);
  assert.doesNotMatch(refusal, /1 answer/);
  await student.reload();
  assert.match(await student.program(), /f\(X\)\)$/);
  await student.page.locator(".cm-lintRange-error").waitFor();
});

asStudent("a click unfolds a node, and another folds it", async (student) => {
  await student.open();
  await student.type(":goal X + Y == s(0)");
  assert.equal((await student.nodes()).length, 3);
  await student.touch(1);
  assert.equal((await student.nodes()).length, 4);
  assert.match(await student.text("#pane"), /Node #1\nrule +R4 at 1/);
  await student.touch(1);
  assert.equal((await student.nodes()).length, 3);
  assert.match(await student.type(":path"), /#1/);
});

asStudent("the keys of the view work, and no mouse is needed to reach them", async (student) => {
  await student.open();
  await student.type(":goal X <= X + X", ":view");
  await student.press("ArrowDown", "ArrowDown", "ArrowRight");
  assert.equal((await student.nodes()).length, 4);
  await student.press("n");
  assert.equal(await student.current(), "#4 true ✓ {X/s(0)}");
  await student.press("Backspace", "w");
  assert.match(await student.text("#pane"), /Why, at #3[^]*inductive position 1/);
  await student.press("q", "q");
  await student.page.keyboard.type(":strat");
  await student.press("Tab");
  assert.equal(await student.page.locator("#prompt").inputValue(), ":strategy");

  const reached = new Set();
  for (let stop = 0; stop < 45; stop++) {
    await student.press("Tab");
    reached.add(await student.page.evaluate(() => document.activeElement.id || document.activeElement.role));
  }
  for (const control of ["examples", "share", "textbox", "transcript", "prompt", "stop", "tree", "strategy", "pane"]) {
    assert.ok(reached.has(control), control);
  }
});

asStudent("a tree pans and zooms", async (student) => {
  await student.open();
  const root = () => student.page.locator('[aria-label^="#0 "] .target').boundingBox();
  const before = await root();
  await student.page.mouse.move(before.x + 5, before.y + 5);
  await student.page.mouse.down();
  await student.page.mouse.move(before.x + 65, before.y + 45, { steps: 4 });
  await student.page.mouse.up();
  const moved = await root();
  assert.deepEqual([moved.x - before.x, moved.y - before.y].map(Math.round), [60, 40]);
  assert.equal((await student.nodes()).length, 9);
  await student.page.mouse.move(0, 0);
  await student.press("]");
  assert.ok((await root()).width > 1.2 * before.width);
  await student.press("0");
  assert.equal(Math.round((await root()).x), Math.round(before.x));
});

asStudent("strategies switch, and stand side by side", async (student) => {
  await student.open();
  await student.type(":goal X <= X + X");
  await student.page.getByLabel("Strategy").selectOption("lazy");
  await student.idle();
  assert.equal((await student.nodes()).length, 4);
  assert.equal(await student.text("#sign"), "lazy>");
  await student.page.getByLabel("Beside").selectOption("needed");
  await student.idle();
  assert.deepEqual((await student.nodes(0)).filter((node) => node.startsWith("*")).length, 3);
  await student.touch(2, 1);
  assert.equal(await student.text("#sign"), "needed>");
  const svg = String(await student.download("SVG"));
  assert.match(svg, /^<svg[^]*>lazy<[^]*>needed</m);
  assert.equal(String((await student.download("PNG")).subarray(1, 4)), "PNG");
});

asStudent("the quiz marks steps, and the tree does not give them away", async (student) => {
  await student.open();
  await student.click("Quiz");
  assert.deepEqual(await student.nodes(), ["#0 X ≤ X + X …"]);
  await student.page.getByRole("tree").first().focus();
  await student.press("ArrowRight", "w");
  assert.equal((await student.nodes()).length, 1);
  assert.doesNotMatch(await student.text("#pane"), /R1|R5/);
  assert.match(await student.type("R1 at root {X/0}"), /1 step still missing/);
  await student.type("R5 at 2 {X/s(M)}");
  assert.equal((await student.nodes()).length, 3);
  await student.click("End the quiz");
  assert.match(await student.text("#transcript"), /2 of 2/);
});

asStudent(
  "a lesson runs in Spanish, outlasts a reload, and gives the student's program back",
  async (student) => {
    await student.open();
    await student.write(DOUBLE);
    await student.choose("Lecciones", /^3\./);
    await student.click("Siguiente");
    assert.match(await student.text("#transcript"), /perezoso/i);
    await student.reload();
    await student.click("Siguiente");
    await student.click("Salir de la lección");
    assert.equal(await student.program(), DOUBLE);
    await student.page.getByLabel("Idioma").selectOption("en");
    await student.page.getByRole("button", { name: "Share" }).waitFor();
  },
  { locale: "es-AR" },
);

asStudent("Curry is edited, solved and stepped", async (student) => {
  await student.open();
  await student.choose("Files", "New Curry");
  await student.write(
    "insert x ys = x : ys\ninsert x (y:ys) = y : insert x ys\n\nperm :: [a] -> [a]\nperm = foldr insert []",
  );
  assert.match(await student.type("perm [1,2,3]"), /\[3, 2, 1\][^]*6 answers/);
  await student.click("Answer");
  assert.match(await student.current(), /\[1, 2, 3\] ✓/);
  assert.match(await student.type("getLine >>= putStrLn . reverse\nhola"), /aloh/);
  assert.match(await student.type('writeFile "program.curry" ""'), /only the editor\s+changes a program/);
});

asStudent("a reload keeps the program, the typed rules, the tree and the node", async (student) => {
  await student.open();
  await student.write(DOUBLE);
  await student.type("four -> double(s(s(0)))", ":goal double(X) == four", ":step 2", ":step");
  const [nodes, current] = [await student.nodes(), await student.current()];
  await student.reload();
  assert.deepEqual([await student.nodes(), await student.current()], [nodes, current]);
  assert.equal(await student.program(), DOUBLE);
  assert.match(await student.text("#typed"), /four -> /);

  await student.write(`${DOUBLE}\nlate -> 0`);
  await student.reload();
  assert.match(await student.type("double(late)"), /^0\n1 answer/m);
});

asStudent("each of two tabs keeps its own session", async (student) => {
  const other = new Student(await student.page.context().newPage(), student.address);
  await student.open();
  await other.open();
  await student.type("first -> 0");
  await other.type("second -> 0");
  await student.reload();
  assert.match(await student.text("#typed"), /first/);
});

asStudent("an example never takes the place of a file", async (student) => {
  await student.open();
  await student.write(DOUBLE);
  await student.choose("Examples", /^leq/);
  assert.equal(await student.text("#file-name"), "leq-2.flp");
  await student.write("other -> 0");
  await student.choose("Files", "leq.flp");
  assert.equal(await student.program(), DOUBLE);
});

asStudent("a session moves both ways between the page and the terminal", async (student) => {
  const folder = await mkdtemp(join(tmpdir(), "narrows-"));
  await writeFile(join(folder, "double.flp"), DOUBLE);
  await writeFile(join(folder, "main.flp"), 'import "double.flp"\ntwo -> double(s(0))');
  narrows(["main.flp"], { cwd: folder, input: ":goal double(X) == two\n:step 2\n:save there.session" });
  await student.open();
  await student.upload("there.session", await readFile(join(folder, "there.session")));
  assert.match(await student.current(), /^#2 s\(s\(double/);

  await student.write('import "double.flp"\ntwo -> s(s(0))');
  await student.type(":goal double(X) == two", ":step 1");
  await rm(join(folder, "double.flp"));
  await writeFile(join(folder, "back.session"), await student.download("The session"));
  const back = narrows([], { cwd: folder, input: ":restore back.session\n:list two" });
  assert.match(back, /#1 {2}0 ≈ two[^]*two → s\(s\(0\)\)/);
});

asStudent("a session of each released format opens", async (student) => {
  await student.open();
  for (const format of [1, 2, 3, 4]) {
    await student.type(":clear");
    await student.upload("old.session", await readFile(inProject(`tests/fixtures/format-${format}.session`)));
    assert.match(await student.text("#transcript"), /^Restored: /m);
    assert.doesNotMatch(await student.current(), /^#0 X ≤ X \+ X$/);
  }
});

asStudent("what the first release of the page kept still opens", async (student) => {
  const kept = JSON.parse(await readFile(inProject("tests/fixtures/page-storage-1.json")));
  await student.page.goto(`${student.address}licences.txt`);
  await student.page.evaluate((items) => Object.assign(localStorage, items), kept);
  await student.open();
  assert.match(await student.program(), /^double\(0\) -> 0[^]*% not loaded yet$/);
  assert.match(await student.current(), /^\*?#2 /);
  assert.ok((await student.nodes(1)).length > 1);
});

asStudent("a name stays text everywhere", async (student) => {
  await student.open();
  await student.write(`f(X) -> ${ODD}\ng(${ODD}) -> <b>`);
  await student.page.locator("#faults button").first().waitFor();
  await student.write(`f(X) -> ${ODD}`);
  await student.type(`h -> ${ODD}`, `f(${ODD})`);
  await student.upload("<b>.flp", `f(X) -> ${ODD}`);
  await student.type(`f(${ODD})`);
  for (const link of [null, await student.share()]) {
    if (link) await student.open(link);
    for (const selector of ["#pane", ".tree >> nth=0", ".cm-content"]) {
      assert.ok((await student.page.locator(selector).textContent()).includes(ODD), selector);
    }
    assert.equal(await student.page.locator("b").count(), 0);
  }
  await student.open(`#goal=${encodeURIComponent(ODD)}&${encodeURIComponent("<b>x</b>")}=1`);
  assert.match(await student.text("#transcript"), /no part `/);
  assert.equal(await student.page.locator("b").count(), 0);
});
