// The papers' cases give the same JSON on the page as in the terminal program.

import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { test } from "node:test";
import { asStudent, inBrowser, inProject, narrows } from "./page.js";

inBrowser();

const path = (file) => inProject(`tests/cases/programs/${file}`);

function cases(group) {
  const lines = readFileSync(inProject(`tests/cases/${group}.jsonl`), "utf8")
    .trim()
    .split("\n");
  assert.ok(lines.length > 20);
  return lines.map((line) => JSON.parse(line));
}

/** Asks the built worker as the page does. Its downloads are the same, and hundreds of them would take minutes. */
async function downloadsOf(student) {
  await student.open();
  const address = student.page.workers()[0].url();
  const worker = await student.page.evaluateHandle((url) => new Worker(url, { type: "module" }), address);
  return (file, lines, kinds) => {
    const requests = [
      { ask: "start", site: "", locales: [], files: { [file]: readFileSync(path(file), "utf8") } },
      ...[`:load ${file}`, ...lines].map((text) => ({ ask: "line", text })),
      ...kinds.map((kind) => ({ ask: "download", kind })),
    ];
    return worker.evaluate(async (own, all) => {
      const texts = [];
      for (const request of all) {
        const { reply, mishap } = await new Promise((resolve) => {
          own.onmessage = ({ data }) => (data.reply || data.mishap) && resolve(data);
          own.postMessage({
            message: JSON.stringify({ ...request, transcriptWidth: 80, paneWidth: 80 }),
            stopAddress: null,
          });
        });
        texts.push(...(mishap ? [mishap] : JSON.parse(reply).downloads.map(({ text }) => text)));
      }
      return texts;
    }, requests);
  };
}

for (const group of ["core", "course"]) {
  asStudent(`the trees and answers of ${group}`, async (student) => {
    const downloads = await downloadsOf(student);
    for (const { file, goal, settings, depth } of cases(group)) {
      const all = Object.entries({ ...settings, depth });
      const flags = ["--format", "json", ...all.flatMap(([name, value]) => [`--${name}`, String(value)])];
      const lines = [...all.map(([name, value]) => `:set ${name} ${value}`), `:goal ${goal}`];
      assert.deepEqual(
        await downloads(file, lines, ["treeJson", "answersJson"]),
        ["tree", "solve"].map((subcommand) => narrows([subcommand, path(file), goal, ...flags])),
        `${file}: ${goal} ${flags.join(" ")}`,
      );
    }
  });
}

asStudent("the classes", async (student) => {
  const downloads = await downloadsOf(student);
  for (const { file } of cases("classes")) {
    assert.deepEqual(
      await downloads(file, [], ["checkJson"]),
      [narrows(["check", path(file), "--format", "json"])],
      file,
    );
  }
});

asStudent("the menu gives that JSON", async (student) => {
  await student.open("#example=leq");
  const expected = narrows(["tree", inProject("examples/leq.flp"), "X <= X + X", "--format", "json"]);
  assert.equal(String(await student.download("The tree as JSON")), expected);
});

test("the page is under 2 MB compressed", () => {
  const files = readdirSync(inProject("web/dist")).map((name) => readFileSync(inProject(`web/dist/${name}`)));
  const bytes = files.reduce((sum, file) => sum + gzipSync(file).length, 0);
  assert.ok(bytes < 2_000_000, `${bytes} bytes`);
});
