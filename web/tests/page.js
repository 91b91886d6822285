// The built page in headless Chromium, and the few things that a student does to it.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFile } from "node:fs/promises";
import { after, before, test } from "node:test";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";
import { serve } from "../serve.js";

const FLAGS = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"];

export const inProject = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

/** What the terminal program prints. */
export function narrows(args, options = {}) {
  const program = process.env.NARROWS ?? inProject("target/debug/narrows");
  try {
    return execFileSync(program, args, { encoding: "utf8", stdio: "pipe", maxBuffer: 1 << 28, ...options });
  } catch (error) {
    if (!error.status) throw error;
    return error.stdout;
  }
}

export async function launch() {
  const executablePath = process.env.CHROMIUM ?? execFileSync("which", ["chromium"], { encoding: "utf8" }).trim();
  const { server, address } = await serve(0);
  const browser = await chromium.launch({ executablePath, args: FLAGS });
  const close = async () => {
    await browser.close();
    server.close();
  };
  return { browser, address, close };
}

export class Student {
  errors = [];
  requests = [];

  constructor(page, address) {
    this.page = page;
    this.address = address;
    page.on("pageerror", (error) => this.errors.push(error.message));
    page.on("request", (request) => this.requests.push(request.url()));
  }

  /** Waits until the core has answered all that it was asked. */
  async idle() {
    await this.page.waitForFunction(() => document.body.ariaBusy === "false");
  }

  async open(link = "") {
    await this.page.goto("about:blank");
    await this.page.goto(link.startsWith("http") ? link : this.address + link);
    await this.idle();
  }

  async reload() {
    await this.page.reload();
    await this.idle();
  }

  /** Without waiting for the result. */
  async send(line) {
    const prompt = this.page.getByRole("textbox", { name: "Prompt", exact: true });
    await prompt.fill(line);
    await prompt.press("Enter");
  }

  /** Gives what the last line has added to the transcript. */
  async type(...lines) {
    let before;
    for (const line of lines) {
      before = await this.page.locator("#transcript > *").count();
      await this.send(line);
      await this.idle();
    }
    return (await this.page.locator("#transcript > *").allTextContents()).slice(before).join("\n");
  }

  async write(program) {
    await this.page.locator(".cm-content").focus();
    await this.page.keyboard.press("Control+a");
    await this.page.keyboard.insertText(program);
  }

  async press(...keys) {
    for (const key of keys) {
      await this.page.keyboard.press(key);
      await this.idle();
    }
  }

  async click(name) {
    await this.page.getByRole("button", { name, exact: true }).click();
    await this.idle();
  }

  async choose(menu, entry) {
    await this.click(menu);
    await this.page.getByRole("menuitem", { name: entry }).first().click();
    await this.idle();
  }

  async touch(number, side = 0) {
    const node = this.page.locator(".side").nth(side).locator(`[aria-label^="#${number} "] .target`);
    await node.click({ force: true });
    await this.idle();
  }

  async upload(name, contents) {
    const lines = await this.page.locator("#transcript > *").count();
    await this.page.locator("#upload").setInputFiles({ name, mimeType: "text/plain", buffer: Buffer.from(contents) });
    await this.page.locator("#transcript > *").nth(lines).waitFor({ state: "attached" });
    await this.idle();
  }

  async download(entry) {
    const [file] = await Promise.all([this.page.waitForEvent("download"), this.choose("Download", entry)]);
    return readFile(await file.path());
  }

  async share() {
    await this.click("Share");
    const link = await this.page.getByRole("textbox", { name: "Link" }).inputValue();
    await this.click("Close");
    return link;
  }

  nodes(side = 0) {
    const items = this.page.locator(".side:visible").nth(side).getByRole("treeitem");
    return items.evaluateAll((all) => all.map((item) => item.ariaLabel));
  }

  current() {
    return this.page.locator(".side:visible:not(.aside) [aria-selected=true]").getAttribute("aria-label");
  }

  text(selector) {
    return this.page.locator(selector).innerText();
  }

  async program() {
    return (await this.page.locator(".cm-line").allTextContents()).join("\n");
  }
}

let launched;

/** Starts one browser for the tests of a file. */
export function inBrowser() {
  before(async () => (launched = await launch()));
  after(() => launched.close());
}

/** A test with a student whose browser has kept nothing. Its page throws no error, and asks no other host. */
export function asStudent(name, work, options = {}) {
  test(name, async () => {
    const context = await launched.browser.newContext({
      viewport: { width: 1280, height: 800 },
      locale: "en",
      ...options,
    });
    const student = new Student(await context.newPage(), launched.address);
    try {
      await work(student);
      assert.deepEqual(student.errors, []);
      assert.deepEqual(
        student.requests.filter((url) => !url.replace("blob:", "").startsWith(launched.address)),
        [],
      );
    } finally {
      await context.close();
    }
  });
}
