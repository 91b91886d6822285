// Joins the parts of the page to the core.

import "../../src/render/picture/page/tree.css";
import "./page.css";
import { Core } from "./core.js";
import { columnsOf, part } from "./dom.js";
import { Menu } from "./menu.js";
import { Program } from "./program.js";
import { Prompt } from "./prompt.js";
import { Stage } from "./stage.js";
import { Store } from "./store.js";
import { Transcript } from "./transcript.js";
import { download, rasterized } from "./transfer.js";

const FIGURES = { svg: "SVG", png: "PNG", tikz: "TikZ", beamer: "Beamer", dot: "Graphviz", html: "HTML" };
const OTHER_DOWNLOADS = ["programFile", "session", "treeJson", "answersJson", "checkJson"];

let words = {};
let status = {};
/** What the core starts from after a mishap. */
let work = null;
let hasFailedToStart = false;

const store = new Store({
  onRefusal: () => (part("not-kept").hidden = false),
  onFile: (name, text) => program.takeFile(name, text),
});
const transcript = new Transcript(part("transcript"), part("progress"));
const core = new Core({
  widths: () => ({ transcriptWidth: columnsOf(part("transcript")), paneWidth: columnsOf(part("pane")) }),
  news: (list) => transcript.take(list),
  reply: takeReply,
  busy: (isBusy) => {
    document.body.ariaBusy = String(isBusy);
    part("stop").ariaDisabled = String(!isBusy);
  },
  mishap: startAgain,
  unfit: giveUp,
});
const program = new Program(store, core, { ask, onDraft: (draft) => keep({ ...work, draft }) });
const stage = new Stage({
  act: (gesture) => ask({ ask: "gesture", gesture }),
  isBehind: () => core.isWaiting(({ ask }) => ask === "gesture"),
  onLeave: goToPrompt,
  runLine,
});
const prompt = new Prompt(part("prompt"), store, {
  onLine: runLine,
  onComplete: (text) => ask({ ask: "complete", text }),
});
const examples = new Menu(part("examples"), (name) => ask({ ask: "example", name }));
const lessons = new Menu(part("lessons"), (number) => runAtPrompt(`:lesson ${number}`));
const downloads = new Menu(part("download"), (kind) => {
  if (kind === "programFile") download(program.editor.name, program.editor.text);
  else ask({ ask: "download", kind: kind === "png" ? "svg" : kind, isForPng: kind === "png" });
});

function ask(request) {
  program.sendChange();
  core.ask(request);
}

function runLine(text) {
  ask({ ask: "line", text });
}

function runAtPrompt(text) {
  runLine(text);
  goToPrompt();
}

function goToPrompt() {
  if (document.body.classList.contains("wide")) toggleWide();
  part("prompt").focus();
}

function toggleWide() {
  part("wide").ariaPressed = String(document.body.classList.toggle("wide"));
  ask({ ask: "gesture", gesture: { kind: "resize" } });
}

function keep(newWork) {
  work = newWork;
  store.keep(work);
  part("load").classList.toggle("due", work.draft !== null);
}

// Starting.

function start(request) {
  const locales = [store.preference("language") ?? [], navigator.languages].flat();
  stage.reset();
  core.start({ ask: "start", site: location.href.split("#")[0], locales, files: store.files(), ...request });
}

/** A link opens anew each time that it is followed, and a reload, Back or Forward goes on with what was done since. */
function openAddress() {
  const link = location.hash.slice(1) || null;
  const visit = link !== null && history.state?.wasOpened ? store.workOn(link) : null;
  store.visited = link;
  transcript.clear();
  start(visit ? { kept: visit } : { link, kept: store.ownWork() });
}

function startAgain(mishap, request) {
  if (mishap !== "start") return start({ kept: work, mishap });
  if (hasFailedToStart) return giveUp("its core stops as it starts");
  hasFailedToStart = true;
  start({ link: request.link, kept: request.kept, mishap });
}

function giveUp(reason) {
  part("unfit").hidden = false;
  part("unfit").lastElementChild.textContent = reason;
}

function noteStart({ isVisit }, { link }) {
  hasFailedToStart = false;
  if (link && !isVisit) {
    store.visited = null;
    history.replaceState(null, "", location.href.split("#")[0]);
  }
  if (isVisit) history.replaceState({ wasOpened: true }, "");
  part("visit").hidden = store.visited === null || store.ownWork() === null;
}

// Replies.

function takeReply(reply, request) {
  if (request.ask === "start") noteStart(reply, request);
  if (reply.menus) showMenus(reply.menus);
  if (reply.status) showStatus(reply.status);
  program.take(reply);
  if (reply.kept) keep(program.isAhead ? { ...reply.kept, draft: program.editor.name } : reply.kept);
  if (reply.scene) stage.show(reply.scene, status.prompt);
  if (reply.completions) prompt.complete(reply.completions);
  if (reply.link) showLink(reply.link);
  for (const { name, text } of reply.downloads) {
    if (request.isForPng) downloadPng(text);
    else download(name, text);
  }
  if (reply.focus === "tree") stage.focus();
  if (reply.focus === "editor") program.editor.focus();
  transcript.finish({ isLesson: status.hasLesson && !status.hasQuiz });
}

function showMenus(menus) {
  ({ words } = menus);
  document.documentElement.lang = part("language").value = menus.language;
  for (const [attribute, property] of [
    ["word", "textContent"],
    ["label", "ariaLabel"],
    ["hint", "title"],
  ]) {
    for (const element of document.querySelectorAll(`[data-${attribute}]`)) {
      element[property] = words[element.dataset[attribute]];
    }
  }
  examples.fill(menus.examples.map(([name, about]) => ({ value: name, text: name, about })));
  lessons.fill(menus.lessons.map((title, index) => ({ value: index + 1, text: `${index + 1}. ${title}` })));
  downloads.fill([
    ...Object.entries(FIGURES).map(([value, text]) => ({ value, text })),
    ...OTHER_DOWNLOADS.map((value) => ({ value, text: words[value] })),
  ]);
  stage.offer(menus.strategies, words.none);
}

function showStatus(newStatus) {
  status = newStatus;
  part("sign").textContent = `${status.prompt}>`;
  part("quiz").textContent = status.hasQuiz ? words.endQuiz : words.quiz;
  part("tree-not-kept").hidden = status.isTreeKept;
  part("next").hidden = !status.lessonGoesOn;
  part("end-lesson").hidden = !status.hasLesson;
  document.body.classList.toggle("lesson", status.hasLesson);
}

async function showLink(link) {
  part("link").value = link;
  part("link-remark").textContent = words.toCopy;
  part("sharing").showModal();
  part("link").select();
  try {
    await navigator.clipboard.writeText(link);
    part("link-remark").textContent = words.copied;
  } catch {
    // It is selected, to be copied by hand.
  }
}

async function downloadPng(svg) {
  const png = await rasterized(svg);
  if (png) download("tree.png", png);
  else transcript.take([{ line: [[words.noPng, "failure"]] }]);
}

// The controls that belong to no part.

part("wide").onclick = toggleWide;
part("run").onclick = () => prompt.send();
part("stop").onclick = () => core.stop();
part("next").onclick = () => runAtPrompt("");
part("end-lesson").onclick = () => runAtPrompt(":lesson stop");
part("quiz").onclick = () => runAtPrompt(":quiz");
part("share").onclick = () => ask({ ask: "share" });
part("back").onclick = () => (location.hash = "");
part("language").onchange = ({ target }) => {
  store.prefer("language", target.value);
  runLine(`:set language ${target.value}`);
};
part("theme").onclick = () => {
  const { style } = document.documentElement;
  const isDark = style.colorScheme ? style.colorScheme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  style.colorScheme = isDark ? "light" : "dark";
  store.prefer("theme", style.colorScheme);
};
addEventListener("keydown", ({ key, ctrlKey, target }) => {
  const isCopying = target.selectionStart !== target.selectionEnd || !getSelection().isCollapsed;
  if (key === "Escape" || (ctrlKey && key === "c" && !isCopying)) core.stop();
});

let resizing;
addEventListener("resize", () => {
  clearTimeout(resizing);
  resizing = setTimeout(() => ask({ ask: "gesture", gesture: { kind: "resize" } }), 200);
});
addEventListener("hashchange", openAddress);

document.documentElement.style.colorScheme = store.preference("theme") ?? "";
// On a touch screen it would bring up the keyboard.
if (!matchMedia("(pointer: coarse)").matches) part("prompt").focus({ preventScroll: true });
openAddress();
