import assert from "node:assert/strict";
import fs from "node:fs";
import { before, test } from "node:test";
import { PHONE, allScenes, exported, open, openHandout, run, tool, tools } from "./browser.mjs";
import { LESSON, NAMES, PRINTED, namesTrace } from "./hostile.mjs";

let course;
let lesson;
before(() => {
  course = exported("course.html", "--course");
  lesson = exported("lesson.html", "failing-constructor");
});

const text = (page, id) => page.locator(`#${id}`).textContent();
const squeezed = (words) => words.replace(/\s+/g, " ").trim();

async function press(page, ...keys) {
  for (const key of keys) await page.keyboard.press(key);
}

async function goTo(page, hash) {
  await page.evaluate((address) => new Promise((resolve) => {
    new MutationObserver(resolve).observe(document.getElementById("lesson"), { attributes: true, subtree: true });
    location.hash = address;
  }), hash);
}

async function checkAccessible(page) {
  await page.evaluate(tools("axe-core").source);
  const { violations } = await page.evaluate(() => axe.run());
  assert.deepEqual(violations.flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html} ${node.failureSummary}`)), []);
}

test("the whole course is under 5 MB", () => {
  assert.ok(fs.statSync(course).size < 5_000_000);
});

test("every scene opens on a phone, within its width, and lists the rows that print gives", async () => {
  const page = await openHandout(course, "", PHONE);
  await page.getByRole("button", { name: "Steps" }).tap();
  for (const scene of allScenes()) {
    await goTo(page, `#${scene}/99999`);
    const { progress, width, rows } = await page.evaluate(() => ({
      progress: document.getElementById("progress").textContent,
      width: document.documentElement.scrollWidth,
      rows: [...document.querySelectorAll("#listed .row")].map((row) => row.textContent),
    }));
    assert.match(progress, /^Step (\d+) of \1$/, scene);
    assert.equal(width, PHONE.viewport.width, scene);
    assert.ok(rows.length >= Number(progress.split(" ")[1]), scene);
    // A terminal wraps a long row round the line of source beside it, so only its start is whole.
    let printed = squeezed(run("print", scene).stdout);
    for (const start of rows.map((row) => squeezed(row).split(" ").slice(0, 2).join(" "))) {
      assert.ok(printed.includes(start), `${scene}: ${start}`);
      printed = printed.slice(printed.indexOf(start) + start.length);
    }
  }
});

test("a question hides the future until it is answered", async () => {
  const page = await openHandout(lesson);
  await press(page, "End", "ArrowRight", "o", "End", "9", "PageDown");
  assert.match(await text(page, "spoken"), /Predict first/);
  await page.locator("#unknown").click({ force: true });
  assert.match(await text(page, "progress"), /^Step \d+$/);
  assert.match(await text(page, "spoken"), /is thrown.*what runs next/s);
  assert.doesNotMatch(await text(page, "timeline"), /destructor|catch block|skipped/);
  await page.getByRole("button", { name: "Findings" }).click();
  assert.match(await text(page, "listed"), /hidden until/);

  await page.getByRole("button", { name: "The catch block" }).click();
  assert.match(await text(page, "spoken"), /No\. .*The car's destructor/s);
  assert.equal(await page.evaluate(() => document.activeElement.id), "question");
  assert.match(await text(page, "timeline"), /skipped: after-construction, before-destruction/);
  await page.getByRole("button", { name: /See it at step/ }).click();
  assert.match(await text(page, "code li[aria-current]"), /do_destroy/);
  assert.match(await text(page, "output"), /^$/);

  await press(page, "End");
  await page.reload();
  assert.equal(await text(page, "score"), "0 of 1 prediction right");
  assert.equal(await text(page, "output"), "No car: it tips over");
  await press(page, "r", "End", "3", "End");
  assert.equal(await text(page, "score"), "1 of 1 prediction right");
});

test("a link opens its step, and a wrong one the start", async () => {
  const page = await openHandout(course, "#failing-constructor/half-built/12");
  assert.match(await text(page, "listed"), /car : Car being destroyed/);
  await press(page, "ArrowRight");
  assert.ok(page.url().endsWith("#failing-constructor/half-built/13"));
  await page.getByRole("button", { name: "Link" }).click();
  assert.equal(await page.locator("#address").inputValue(), page.url());
  for (const [hash, scene] of [["#unwinding", "unwinding/"], ["#%/x/3", "birth-and-death/"]]) {
    await goTo(page, hash);
    assert.match(page.url(), new RegExp(`#${scene}[a-z-]+/1$`));
  }
});

test("the findings are those of check, and a scene is compared as diff does", async () => {
  const page = await openHandout(course, "#failing-constructor/radio-off/999");
  const [finding] = JSON.parse(run("check", "failing-constructor/radio-off", "--json").stdout).findings;
  await press(page, "n");
  assert.ok((await text(page, "listed")).includes(finding.message));
  assert.equal(await text(page, "flag"), String(finding.step));

  await goTo(page, "#two-languages/cpp-car");
  await press(page, "c");
  assert.ok(await page.locator("#comparison").isHidden());
  await goTo(page, "#two-languages/cpp-car/999");
  await press(page, "c");
  const summary = await text(page, "compared > p");
  assert.ok(squeezed(run("diff", "two-languages/cpp-car", "two-languages/pascal-car").stdout).endsWith(summary));
  await checkAccessible(page);
});

test("a picture follows the playhead, and its text is what the terminal shows", async () => {
  const scene = "leaks/two-dancers";
  const page = await openHandout(course, `#${scene}/999`);
  await page.getByRole("button", { name: "Memory" }).click();
  await page.getByRole("button", { name: "Owners" }).click();
  const drawings = new Set();
  for (let i = 0; i < 4; i++) {
    const step = await text(page, "flag");
    const printed = squeezed(run("print", scene, "--view", "owners", "--at", step).stdout);
    const words = squeezed((await page.locator("#picture .in-words p").allTextContents()).join(" "));
    assert.ok(words.length > 20 && printed.endsWith(words), `${words} in ${printed}`);
    drawings.add(await page.locator("#picture svg").innerHTML());
    await press(page, "ArrowLeft", "ArrowLeft");
  }
  assert.ok(drawings.size > 2);
  await checkAccessible(page);
});

test("on a phone it works by touch", async () => {
  const page = await openHandout(lesson, "", PHONE);
  await page.getByRole("button", { name: "End" }).tap();
  await page.getByRole("button", { name: "The car's destructor" }).tap();
  await page.locator("#code li", { hasText: "do_destroy" }).tap();
  assert.match(await text(page, "sentence"), /destructor of car/);
  await page.getByRole("button", { name: "Step forward" }).tap();
  assert.match(await text(page, "code li[aria-current]"), /free\(radio_\)/);
  await checkAccessible(page);
});

test("axe finds nothing in either theme", async () => {
  for (const colorScheme of ["dark", "light"]) {
    const page = await openHandout(lesson, "#failing-constructor/radio-off", { colorScheme });
    assert.equal(await page.locator("html").getAttribute("data-theme"), colorScheme);
    for (const keys of [["End"], ["1", "End", "2", "End", "n"], colorScheme === "dark" ? ["v"] : ["l"]]) {
      await press(page, ...keys);
      await checkAccessible(page);
    }
  }
});

test("it prints as a worksheet, with the answers on a page of their own", async () => {
  const page = await openHandout(lesson);
  await page.pdf({ path: `${lesson}.pdf`, format: "A4" });
  const pages = tool("pdftotext", `${lesson}.pdf`, "-").split("\f").map(squeezed);
  const first = pages.findIndex((words) => words.startsWith("Answers: When a constructor fails"));
  assert.ok(first > 0);
  const worksheet = pages.slice(0, first).join(" ");
  assert.match(worksheet, /what runs next.*do_destroy/);
  assert.doesNotMatch(worksheet, /choice \d|destroys the half-built car|Play/);
  assert.match(pages[first], /Question 1: choice 3\. The car's destructor/);
});

test("the Print button prints one lesson of the course", async () => {
  const page = await openHandout(course, "#unwinding");
  await page.evaluate(() => void (window.print = () => {}));
  await page.getByRole("button", { name: "Print" }).click();
  await page.emulateMedia({ media: "print" });
  const title = await text(page, "lesson-title");
  assert.deepEqual(await page.locator("h1:visible").allTextContents(), [title, `Answers: ${title}`]);
});

test("without scripts it shows the worksheet", async () => {
  const page = await open(lesson, "", { javaScriptEnabled: false });
  assert.match(await page.locator("body").innerText(), /A half-built car.*Question 1.*Answers/s);
});

test("markup and escapes in a lesson, a program and a trace stay text", async () => {
  const file = exported("hostile.html", "--course", ...LESSON.slice(1));
  assert.ok(!fs.readFileSync(file, "utf8").includes("\x1b"));
  const page = await openHandout(file);
  const shown = [];
  for (const key of ["End", "2", "End", "v", "v"]) {
    await press(page, key);
    shown.push(await text(page, "app"));
    assert.equal(await page.locator("img, body style, [onclick], body script:not([type])").count(), 0);
  }
  assert.match(await page.title(), /<\/title><script>alert\(4\)<\/script> & \{\{paper\}\}/);
  const source = "// </script><script>alert(1)</script> <!-- {{data}} ]]> &amp;";
  for (const words of [...PRINTED, source, "alert(5)>", "alert(9)>", "<style>*{display:none}</style>"]) {
    assert.ok(shown.join().includes(words), words);
  }

  const names = await openHandout(exported("names.html", namesTrace()), "#999");
  await names.reload();
  assert.deepEqual(await names.locator("#listed .head b").allTextContents(), NAMES);
});
