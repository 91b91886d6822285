// Links that a teacher writes, that the page shares and that the terminal prints.

import assert from "node:assert/strict";
import { asStudent, inBrowser, inProject, narrows } from "./page.js";

inBrowser();

const OWN = "mine -> 0";

asStudent("a written link opens the tree as :tree unfolds it", async (student) => {
  const args = ["tree", inProject("examples/leq.flp"), "X <= X + X", "--strategy", "lazy", "--format", "json"];
  const { nodes } = JSON.parse(narrows(args));
  for (const goal of ["X%20%3C%3D%20X%20%2B%20X", "X+%3C%3D+X+%2B+X", "X<=X+X"]) {
    await student.open(`#example=leq&goal=${goal}&strategy=lazy`);
    assert.equal((await student.nodes()).length, nodes.length, goal);
    assert.equal(await student.text("#sign"), "lazy>");
  }
});

asStudent("a shared link reopens the program, the settings and the node", async (student) => {
  await student.open();
  await student.write("coin -> 0 | s(0)\ntwice(X) -> p(X, X)");
  await student.type(":set sharing on", ":goal twice(coin)", ":view lazy", ":step", ":step 2");
  const before = [await student.program(), await student.nodes(), await student.current()];
  const link = await student.share();
  await student.page.evaluate(() => localStorage.clear());
  await student.open(link);
  assert.deepEqual([await student.program(), await student.nodes(), await student.current()], before);
  assert.match(await student.type(":set sharing"), /sharing +on/);
  assert.ok((await student.nodes(1)).length > 1);
});

asStudent("the terminal's :link opens on the page", async (student) => {
  const input = `:goal X <= X + X\n:step 2\n:link ${student.address}`;
  await student.open(
    narrows([inProject("examples/leq.flp")], { input })
      .trim()
      .split("\n")
      .at(-1),
  );
  assert.match(await student.current(), /^#2 /);
  assert.equal(await student.text("#file-name"), "leq.flp");
});

asStudent("a link leaves the student's own work as it was", async (student) => {
  await student.open();
  await student.write(OWN);
  await student.type("typed -> mine", ":goal typed");
  await student.open("#example=leq");
  await student.write("theirs -> 0");
  await student.type(":goal theirs");
  await student.reload();
  assert.equal(await student.current(), "#0 theirs");
  await student.page.getByRole("button", { name: "Back to my work" }).click();
  await student.page.locator('[aria-label="#0 typed"]').waitFor();
  assert.equal(await student.program(), OWN);
  await student.page.goBack();
  await student.page.locator('[aria-label="#0 theirs"]').waitFor();
  await student.open("#example=leq");
  assert.equal(await student.current(), "#0 X ≤ X + X");
});

asStudent("a link that is wrong says why, and runs nothing", async (student) => {
  await student.open();
  await student.write(OWN);
  await student.type("mine");
  const link = await student.share();
  for (const [wrong, reason] of [
    [link.slice(0, -9), /cut off/],
    [link.replace("v=1", "v=2"), /a newer narrows/],
    ["#example=lek", /leq/],
    ["#example=leq&goal=:save%20a", /error/],
    ["#example=leq&goal=0%0A:save%20a", /error/],
    ["#memory=99999", /cannot set memory/],
  ]) {
    await student.open(wrong);
    const transcript = await student.text("#transcript");
    assert.match(transcript, /this link cannot be opened/, wrong);
    assert.match(transcript, reason);
    assert.doesNotMatch(transcript, /Saved/);
    assert.equal(await student.program(), OWN);
  }
});
