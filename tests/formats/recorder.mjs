// A recorder in another language, which uses nothing but docs/trace-format.md. It gives JavaScript
// classes Object Pascal's life cycle, in the dialect delphi.
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";

const trace = fs.openSync(process.env.LIFELINE_TRACE, "w");
const program = process.argv[1];
const classes = new Set();
let objects = 0;
let inFlight = null;

/** Each line is one unbuffered write, so the trace opens however the program dies. */
const write = (keys) => fs.writeSync(trace, `${JSON.stringify(keys)}\n`);

/** The innermost line of the user's program on an error's stack. */
function lineOf(error = new Error()) {
  const frames = [...error.stack.matchAll(/(file:\S+):(\d+):\d+/g)];
  return Number(frames.find(([, url]) => fileURLToPath(url) === program)?.[2] ?? 0);
}

const record = (event, keys) => write({ event, line: lineOf(), ...keys });

/** JavaScript has no hook for a throw, so it is recorded where it is first seen. */
function noticeThrow(error) {
  if (inFlight !== error) record("throw", { type: error.name, message: error.message, line: lineOf(error) });
  inFlight = error;
}

function span(opening, keys, closing, work) {
  record(opening, keys);
  try {
    work?.();
  } catch (error) {
    noticeThrow(error);
    write({ event: closing, unwound: true });
    throw error;
  }
  write({ event: closing });
}

const step = ({ id }, name, keys, work) =>
  span("begin", { step: name, id, class: "Object", ...keys }, "end", work);
const valueOf = (value) => (value instanceof Traceable ? { target: value.id } : { value: JSON.stringify(value) });

export class Traceable {
  static fields = [];

  static create(...values) {
    const object = new this();
    const { name: type, prototype } = this;
    if (!classes.has(type)) write({ event: "class", name: type, parent: "Object", destructor: "destroy" in prototype });
    classes.add(type);
    object.id = ++objects;
    write({ event: "object", id: object.id, type, name: type.toLowerCase(), kind: "instance", dialect: "delphi", storage: "heap" });
    const cause = "create";
    step(object, "new-instance", { cause }, () => step(object, "init", {}, () => object.#init()));
    try {
      step(object, "constructor", { cause, class: object.build ? type : "Object" }, () => object.build?.(...values));
      step(object, "after-construction", { cause });
    } catch (error) {
      object.#takeApart("failed-construction");
      throw error;
    }
    return object;
  }

  static free(object) {
    if (object === null || object.isGone) return record("free", { id: object?.id });
    step(object, "before-destruction", { cause: "free" });
    object.#takeApart("free");
  }

  #init() {
    for (const [field, name] of this.constructor.fields.entries()) {
      let held = null;
      write({ event: "field", id: this.id, field, name, ...valueOf(held) });
      Object.defineProperty(this, name, {
        get: () => held,
        set: (value) => {
          held = value;
          record("set", { id: this.id, field, ...valueOf(value) });
        },
      });
    }
  }

  #takeApart(cause) {
    step(this, "destructor", { cause, class: this.destroy ? this.constructor.name : "Object" }, () => this.destroy?.());
    step(this, "free-instance", { cause }, () => step(this, "cleanup"));
    this.isGone = true;
  }
}

export const print = (text) => record("output", { text: `${text}\n` });

export function attempt(work, handle) {
  try {
    work();
  } catch (error) {
    noticeThrow(error);
    inFlight = null;
    record("catch");
    handle(error);
  }
}

/** No object outlasts `main`, so none is held at the end. */
export function run(main) {
  Error.stackTraceLimit = Infinity;
  write({ lifeline: 1 });
  write({ event: "source", name: path.basename(program), text: fs.readFileSync(program, "utf8") });
  span("call", { function: "main" }, "return", main);
  write({ event: "searched" });
  write({ event: "exit", status: 0 });
}
