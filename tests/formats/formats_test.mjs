// The stored formats: samples from the first release, which must never change, and the document.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { after, test } from "node:test";
import { fileURLToPath } from "node:url";

const here = (name) => fileURLToPath(new URL(name, import.meta.url));
const read = (file) => fs.readFileSync(file, "utf8");
const eventsIn = (text) => text.trim().split("\n").map((line) => JSON.parse(line));
const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "lifeline-formats-"));
after(() => fs.rmSync(scratch, { recursive: true }));

function lifeline(words, { status = 0, input = "" } = {}) {
  const env = { ...process.env, XDG_STATE_HOME: scratch };
  const outcome = spawnSync(process.env.LIFELINE, words, { encoding: "utf8", env, input });
  assert.equal(outcome.status, status, outcome.stderr + outcome.stdout);
  return outcome.stdout;
}

function traceOf(source) {
  const file = path.join(scratch, "exported.jsonl");
  lifeline(["export", source, "-o", file]);
  return read(file);
}

/** The words of each printed step, without its number, its place in the tree and its code. */
const stepsOf = (source) =>
  [...lifeline(["print", source]).matchAll(/^ *\d+ [ !] [│ ]*(.+?)(?: {2}.*)?$/gm)].map(([, words]) => words);

const findingsOf = (source) =>
  JSON.parse(lifeline(["check", source, "--json"], { status: 1 })).findings.map(({ kind, type, line }) => [kind, type, line]);

function assertInOrder(text, parts) {
  for (const part of parts) {
    assert.ok(text.includes(part), `${part} is not in ${text}`);
    text = text.slice(text.indexOf(part) + part.length);
  }
}

function assertOpensWhole(sample, words) {
  const steps = stepsOf(sample);
  const begun = eventsIn(read(sample)).filter(({ event }) => event === "begin");
  const lifeStep = /: (\w+-instance|init|\w+structor|\w+-\w+struction|cleanup|operator \w+)\b/;
  assert.equal(steps.filter((step) => lifeStep.test(step) && !step.startsWith("leaves")).length, begun.length);
  assertInOrder(steps.join("\n"), words);
  assert.equal(traceOf(sample), read(sample));
}

test("a C++ trace of format 1 opens whole", () => {
  const sample = here("trace-format-1.jsonl");
  assertOpensWhole(sample, ["main()", "use count 2", 'car.name = "Käfer"', "throw std::runtime_error",
    "car: destructor", "release car.name", "catch", "No car: it tips over", "use count 0", "Locked", "exit 3"]);
  assert.deepEqual(findingsOf(sample), [["leak", "Engine", 35]]);
  assert.match(lifeline(["print", sample]), /35 {2}Engine::create\(\);/);
});

test("a Pascal trace of format 1 opens whole", () => {
  const sample = here("trace-format-1-pascal.jsonl");
  assertOpensWhole(sample, ["Taxi.Engine → Engine", "raise Exception", "Engine: cleanup", "except", "No car", "exit 0"]);
  lifeline(["check", sample]);
});

test("a lesson of format 1 opens whole, with the program of that release", () => {
  const folder = path.join(scratch, "sample");
  fs.mkdirSync(folder);
  fs.copyFileSync(here("lesson-format-1.md"), path.join(folder, "lesson.md"));
  const source = eventsIn(read(here("trace-format-1.jsonl"))).find(({ event }) => event === "source");
  fs.writeFileSync(path.join(folder, source.name), source.text);
  assert.deepEqual(JSON.parse(lifeline(["list", "--json", "--lessons", folder])).map(({ title, scenes }) => [title, scenes]),
    [["Käfer", ["sample/tips", "sample/no-key"]]]);
  assert.match(lifeline(["check", folder]), /all 2 scenes/);
  const answers = [2, 1, 2, 2, 1].map((choice) => `G${choice}`).join("");
  assert.match(lifeline(["step", folder], { input: `${answers}G` }), /5 of 5 predictions right/);
});

test("the document has every word of the vocabulary, and the events and keys of a scene from each lesson", () => {
  const tables = read(here("../../trace/lifeline/record/vocabulary.hpp")).match(/Names = \{[^}]*\}/g).join();
  const words = new Set([...tables.matchAll(/"([^"]*)"/g)].map(([, word]) => word).filter(Boolean));
  for (const { scenes } of JSON.parse(lifeline(["list", "--json"]))) {
    for (const keys of eventsIn(traceOf(scenes.at(-1)))) {
      for (const word of [keys.event ?? "event", ...Object.keys(keys)]) words.add(word);
    }
  }
  assert.ok(words.has("count-zero") && words.has("unwound"));
  const document = read(here("../../docs/trace-format.md"));
  assert.deepEqual([...words].filter((word) => !document.includes(`\`${word}\``)), []);
});

function recorded(program) {
  const file = path.join(scratch, `${program}.jsonl`);
  const { stderr } = spawnSync(process.execPath, [here("garage.mjs"), program], { env: { LIFELINE_TRACE: file }, encoding: "utf8" });
  assert.equal(stderr, "");
  return file;
}

test("a recorder in JavaScript gives the same steps as the library does in C++", () => {
  const inCpp = stepsOf("failing-constructor/half-built");
  assert.ok(inCpp.length > 20);
  assert.deepEqual(stepsOf(recorded("halfBuilt")), inCpp.map((step) => step.replace("std::runtime_error", "RangeError")));
});

test("its traces have findings, at their lines", () => {
  const lines = read(here("garage.mjs")).split("\n");
  assert.deepEqual(findingsOf(recorded("careless")), [
    ["leak", "Car", lines.indexOf("    Car.create(4);") + 1],
    ["double-free", "Radio", lines.lastIndexOf("    Traceable.free(radio);") + 1],
  ]);
});

test("its trace opens after a kill, also with a torn tail", () => {
  const file = recorded("killed");
  const steps = stepsOf(file);
  assert.equal(steps.at(-2), "engine: after-construction");
  fs.appendFileSync(file, '{"event":"out\0\0\0');
  assert.deepEqual(stepsOf(file), steps);
});
