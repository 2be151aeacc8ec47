// The built command, and a real Chromium to open what it exports.
import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import fs from "node:fs";
import { createRequire } from "node:module";
import os from "node:os";
import path from "node:path";
import { after, afterEach } from "node:test";
import { pathToFileURL } from "node:url";

/** Loads the packages that third_party/install puts in third_party/node_modules. */
export const tools = createRequire(new URL("../../third_party/package.json", import.meta.url));

export const fixture = (name) => new URL(name, import.meta.url).pathname;
export const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "lifeline-export-"));

export function run(...words) {
  return spawnSync(process.env.LIFELINE, words, { encoding: "utf8", cwd: scratch, input: "" });
}

/** Returns the path of the new file. */
export function exported(name, ...words) {
  const { status, stderr } = run("export", ...words, "-o", name);
  assert.equal(status, 0, stderr);
  return path.join(scratch, name);
}

export const tool = (name, ...words) => execFileSync(name, words, { encoding: "utf8" });

/** The names of all the scenes, as the command lists them. */
export const allScenes = () => JSON.parse(run("list", "--json").stdout).flatMap(({ scenes }) => scenes);

export const PHONE = { viewport: { width: 390, height: 844 }, hasTouch: true, isMobile: true };

let browser;
const troubles = [];

/** Opens a file offline. A request for anything else, a dialog or an error fails the suite. */
export async function open(file, hash = "", options = {}) {
  browser ??= await tools("playwright-core").chromium.launch({
    executablePath: process.env.CHROMIUM ?? tool("sh", "-c", "command -v chromium").trim(),
    args: ["--disable-gpu", "--disable-quic"],
  });
  const page = await browser.newPage({ viewport: { width: 1440, height: 900 }, offline: true, ...options });
  const address = pathToFileURL(file).href;
  page.on("request", (request) => request.url().startsWith(address) || troubles.push(request.url()));
  page.on("pageerror", (error) => troubles.push(error.stack));
  page.on("console", (message) => message.type() === "error" && troubles.push(message.text()));
  page.on("dialog", (dialog) => troubles.push(dialog.message()) && dialog.dismiss());
  await page.goto(address + hash);
  return page;
}

/** Opens a handout, and waits for its first drawing. */
export async function openHandout(file, hash, options) {
  const page = await open(file, hash, options);
  await page.locator("#progress:not(:empty)").waitFor();
  return page;
}

afterEach(async () => {
  for (const context of browser?.contexts() ?? []) await context.close();
});

after(async () => {
  await browser?.close();
  fs.rmSync(scratch, { recursive: true });
  assert.deepEqual(troubles, []);
});
