// Times the built page in headless Chromium. docs/performance.md has the figures.

import { readFileSync, readdirSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { Student, inProject, launch } from "./tests/page.js";

const RUNS = 5;
const FRAMES = 240;

const { browser, address, close } = await launch();
const sorted = (numbers) => numbers.toSorted((one, other) => one - other);
const share = (numbers, part) => sorted(numbers)[Math.floor((numbers.length - 1) * part)].toFixed(0);

function report(what, times) {
  console.log(
    `${what.padEnd(34)} median ${share(times, 0.5)} ms, 95% ${share(times, 0.95)} ms, worst ${share(times, 1)} ms`,
  );
}

/** Nothing is cached for a new student. */
async function newStudent() {
  const context = await browser.newContext({ viewport: { width: 1280, height: 800 }, locale: "en" });
  return new Student(await context.newPage(), address);
}

async function firstTree() {
  const { page } = await newStudent();
  await page.goto(address, { waitUntil: "commit" });
  const time = await page.waitForFunction(() => document.querySelector("[role=treeitem]") && performance.now());
  return time.jsonValue().finally(() => page.context().close());
}

/** From a key to the frame that shows its result. */
function timeKey(page, key) {
  return page.evaluate(async (own) => {
    const start = performance.now();
    document.querySelector(".tree").dispatchEvent(new KeyboardEvent("keydown", { key: own }));
    do await new Promise(requestAnimationFrame);
    while (document.body.ariaBusy === "true");
    await new Promise((resolve) => setTimeout(resolve));
    return performance.now() - start;
  }, key);
}

/** The time of each frame while the wheel turns, first one way and then back. */
function timeWheel(page, wheel) {
  return page.evaluate(
    async ([{ deltaX = 0, deltaY = 0, ctrlKey }, frames]) => {
      const tree = document.querySelector(".tree");
      const { x, y, width, height } = tree.getBoundingClientRect();
      const where = { clientX: x + width / 2, clientY: y + height / 2, ctrlKey };
      const times = [];
      let last = await new Promise(requestAnimationFrame);
      for (let frame = 0; frame < frames; frame++) {
        const sign = frame < frames / 2 ? 1 : -1;
        tree.dispatchEvent(new WheelEvent("wheel", { ...where, deltaX: sign * deltaX, deltaY: sign * deltaY }));
        const now = await new Promise(requestAnimationFrame);
        times.push(now - last);
        last = now;
      }
      return times;
    },
    [wheel, FRAMES],
  );
}

async function repeated(work) {
  const times = [];
  for (let run = 0; run < RUNS; run++) times.push(await work());
  return times;
}

const files = readdirSync(inProject("web/dist")).map((name) => readFileSync(inProject(`web/dist/${name}`)));
console.log(`${files.reduce((sum, file) => sum + gzipSync(file).length, 0)} bytes, compressed by gzip`);
report("the first tree", await repeated(firstTree));

const student = await newStudent();
const { page } = student;
await student.open("#example=leq&goal=X+Y+Z<=U+V+W");
while (!/ [2-9]\d{3} nodes/.test(await student.text(".side >> nth=0"))) await timeKey(page, "+");
console.log((await student.text(".side > :first-child >> nth=0")).trim());
await timeKey(page, "End");
report("  a key that moves", await repeated(() => timeKey(page, "ArrowUp")));
await timeKey(page, "End");
report("  a key that unfolds", await repeated(() => timeKey(page, "+")));
report("  a frame while it is moved", await timeWheel(page, { deltaX: -30 }));
report("  a frame while it is zoomed", await timeWheel(page, { deltaY: 3, ctrlKey: true }));

await student.type(":example queens", ":set answers all", ":set stats on");
console.log("queens(9):", (await student.type("queens(9)")).split("\n").at(-1));
await close();
