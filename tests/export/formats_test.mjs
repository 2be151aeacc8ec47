// Each format is read by a program that people will read it with.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { exported, fixture, open, run, scratch, tool, tools } from "./browser.mjs";
import { LESSON, NAMES, PRINTED, lifeOf, namesTrace, writeTrace } from "./hostile.mjs";

const read = (file) => fs.readFileSync(file, "utf8");
const contents = (page, selector) => page.locator(selector).allTextContents();

function checkRefused(words, cause) {
  const { status, stderr } = run("export", ...words);
  assert.equal(status, 2);
  assert.match(stderr, cause);
}

test("librsvg and Chromium draw the timeline, and each label fits its bar", async () => {
  for (const [theme, paper] of [["dark", "rgb(28, 31, 38)"], ["light", "rgb(255, 255, 255)"]]) {
    const file = exported("car.svg", "failing-constructor", "--theme", theme);
    tool("rsvg-convert", file, "-o", `${file}.png`);
    assert.doesNotMatch(read(file), /var\(|href|url\(/);
    const page = await open(file);
    assert.equal(await page.locator(".paper").evaluate((shape) => getComputedStyle(shape).fill), paper);
    assert.deepEqual(await contents(page, ".name"), ["program", "car", "engine"]);
    assert.equal(await page.locator(".unwound").count(), 1);
    const spare = await page.locator(".on-bar").evaluateAll((labels) =>
      labels.map((label) => label.parentNode.querySelector("rect").getBBox().width - label.getBBox().width));
    assert.ok(spare.length > 10 && Math.min(...spare) >= 0);
  }
});

test("markup stays text in a picture", async () => {
  tool("rsvg-convert", exported("hostile.svg", ...LESSON), "-o", path.join(scratch, "hostile.png"));
  const tips = (await contents(await open(path.join(scratch, "hostile.svg")), "title")).join();
  assert.ok(tips.includes(PRINTED[0]));
  assert.deepEqual(await contents(await open(exported("names.svg", namesTrace())), ".name"), ["program", ...NAMES]);
});

test("Mermaid draws the diagram, with every text as it was", async () => {
  fs.writeFileSync(path.join(scratch, "blank.html"), "<!doctype html><body>");
  const page = await open(path.join(scratch, "blank.html"));
  await page.addScriptTag({ content: read(tools.resolve("mermaid/dist/mermaid.min.js")) });
  const draw = (...words) => page.evaluate(async (source) => {
    document.body.innerHTML = "";
    document.body.innerHTML = (await mermaid.render("diagram", source)).svg;
  }, read(exported("diagram.mmd", ...words)));

  await draw("failing-constructor");
  const arrows = (await contents(page, ".messageText")).join();
  assert.match(arrows, /4\. constructor,.*11\. leaves car: constructor,12\. destructor/);
  for (const scene of ["two-languages/pascal-car", "dead-objects"]) await draw(scene);

  await draw(...LESSON);
  const notes = (await contents(page, ".noteText")).join();
  for (const line of PRINTED) assert.ok(notes.includes(line), `${line} in ${notes}`);
  await draw(namesTrace());
  assert.deepEqual(new Set(await contents(page, "text.actor")), new Set(["program", ...NAMES]));
});

/** What the trace engine of Chrome's DevTools makes of an export: the tree of each track. */
async function tracksOf(...words) {
  globalThis.DOMRect ??= class {};
  const engine = await import(pathToFileURL(tools.resolve("@paulirish/trace_engine")));
  const model = engine.TraceModel.Model.createWithAllHandlers();
  await model.parse(JSON.parse(read(exported("events.json", ...words))).traceEvents);
  const outline = (node) => [node.entry.name, ...node.children.map(outline)];
  const threads = [...model.parsedTrace().data.Renderer.processes.values()].flatMap((group) => [...group.threads.values()]);
  return new Map(threads.map(({ name, tree }) => [name, [...tree?.roots ?? []].map(outline)]));
}

test("Chrome's trace engine nests the steps as they ran", async () => {
  const tracks = await tracksOf("failing-constructor");
  const [main] = tracks.get("program");
  assert.deepEqual(main.slice(0, 2), ["main()", ["car: new-instance", ["car: init"]]]);
  assert.deepEqual(main.slice(2, 5).map(([name]) => name), ["car: constructor", "car: destructor", "car: free-instance"]);
  assert.deepEqual(tracks.get("engine : Engine").flat(), ["being allocated", "being built", "alive", "being destroyed"]);

  const named = [...(await tracksOf(namesTrace())).keys()];
  for (const name of NAMES) assert.ok(named.some((track) => track?.startsWith(`${name} : `)), name);

  // The engine's trees leave out events that take no time.
  const names = JSON.parse(read(exported("events.json", ...LESSON))).traceEvents.map(({ name }) => name).join();
  for (const line of PRINTED) assert.ok(names.includes(line), line);
});

test("a huge trace gives trace events, and the other formats say why not", () => {
  const huge = writeTrace("huge.jsonl", Array.from({ length: 2600 }, (_, i) => lifeOf(`o${i}`, i)).flat());
  for (const name of ["huge.html", "huge.svg", "huge.mmd"]) {
    checkRefused([huge, "-o", name], /too large, with 5201 steps and 2600 objects.*\.json/);
    assert.ok(!fs.existsSync(path.join(scratch, name)));
  }
  const { traceEvents } = JSON.parse(read(exported("huge.json", huge)));
  assert.equal(traceEvents.filter(({ cat }) => cat === "destructor").length, 2600);
});

test("an export never replaces what it was made from", () => {
  const folder = path.join(scratch, "lessons");
  fs.cpSync(fixture("hostile"), folder, { recursive: true });
  fs.symlinkSync(path.join(folder, "01-markup/lesson.md"), path.join(scratch, "lesson.html"));
  fs.linkSync(path.join(folder, "01-markup/markup.cpp"), path.join(scratch, "scene.svg"));
  fs.writeFileSync(path.join(scratch, "input.json"), "[]");
  checkRefused(["--course", "--lessons", folder, "-o", "lesson.html"], /lesson\.md onto itself/);
  checkRefused(["markup", "--lessons", folder, "-o", "scene.svg"], /markup\.cpp onto itself/);
  checkRefused(["leaks", "--stdin", "input.json", "-o", "input.json"], /onto itself/);
  checkRefused(["leaks", "-o", "input.json", "--", "./input.json"], /onto itself/);
  assert.equal(read(path.join(scratch, "lesson.html")), read(fixture("hostile/01-markup/lesson.md")));
});

test("export wants a source or the course, and the course is a handout", () => {
  checkRefused(["-o", "x.html"], /either a SOURCE or --course/);
  checkRefused(["leaks", "--course", "-o", "x.html"], /either a SOURCE or --course/);
  checkRefused(["--course", "-o", "x.svg"], /must end in \.html/);
});
