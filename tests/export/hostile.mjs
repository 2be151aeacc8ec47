// A lesson, a program and a trace whose every text would do harm if it were obeyed.
import fs from "node:fs";
import path from "node:path";
import { fixture, scratch } from "./browser.mjs";

export const LESSON = ["markup", "--lessons", fixture("hostile")];

/** What the lesson's program prints, with what cannot be shown spelled as in C++. */
export const PRINTED = [
  "</script><!--<SCRIPT>alert(3)</script>",
  "a;b #35; %% &lt; \"q\" 'r' `s` $$x$$ <br> \\n",
  "%%{init: {'theme':'forest'}}%% style x:#f00;",
  "\\x1b[31mred\\x1b]0;title\\x07",
  "wrap: ﬂ°°60¶ß {{script}} p0->>p0: end",
];

/** Only a trace can give an object such a name. */
export const NAMES = ["end", "</svg><i>&\"", "a;b#c%%d", "wrap:x", "p0 as q", "@{x}", "$$y$$"];

export function writeTrace(name, events) {
  const lines = [{ lifeline: 1 }, ...events, { event: "exit", status: 0 }].map((event) => JSON.stringify(event));
  fs.writeFileSync(path.join(scratch, name), lines.join("\n") + "\n");
  return name;
}

export const lifeOf = (name, index) => [
  { event: "object", id: index + 1, type: `T${name}\u001b`, name },
  ...["constructor", "destructor"].flatMap((step) => [
    { event: "begin", step, id: index + 1, class: name, line: 1 },
    { event: "end" },
  ]),
];

export const namesTrace = () => writeTrace("<b>&\"#1 %.jsonl", NAMES.flatMap(lifeOf));
