// Puts what the scene's data has for the playhead's step into the panels.
/* exported drawPage, columnOf, reveal */

/**
 * @typedef {object} Desk What is on show.
 * @property {Entry[]} entries
 * @property {number} index
 * @property {Player} player
 * @property {string} tab
 * @property {string} picture Its name, or empty.
 * @property {string} notice Shown in place of the step's sentence, unless it is empty.
 * @property {boolean} isPlaying
 * @property {boolean} isFitted
 * @property {boolean} isEnlarged
 * @property {boolean} isInWords
 */

/** @type {Map<string, Markup>} */
const drawn = new Map();

/**
 * Leaves an element alone if it would not change, so that it keeps the focus and a selection.
 * @param {string} id
 * @param {Markup} markup
 */
function fill(id, markup) {
  if (drawn.get(id) !== markup) element(id).innerHTML = markup;
  drawn.set(id, markup);
}

/**
 * @param {string} id
 * @param {string} text
 */
function write(id, text) {
  if (element(id).textContent !== text) element(id).textContent = text;
}

/**
 * What the text has between two backquotes is set as code.
 * @param {string} id
 * @param {string} text
 */
function writeSentence(id, text) {
  if (drawn.get(id) === text) return;
  drawn.set(id, text);
  const sentence = document.createElement("span");
  text.split(/`([^`]*)`/).forEach((part, i) => {
    const isCode = i % 2 === 1;
    sentence.append(isCode ? Object.assign(document.createElement("code"), { textContent: part }) : part);
  });
  element(id).replaceChildren(sentence);
}

/**
 * A button that is off stays in the order of focus, so that stepping to the end does not lose it.
 * @param {string} id
 * @param {boolean} isOn
 */
function enable(id, isOn) {
  element(id).setAttribute("aria-disabled", String(!isOn));
}

/**
 * Scrolls a panel, and never the page, as little as it takes to show `target`.
 * @param {string} id
 * @param {Element | null | undefined} target
 */
function reveal(id, target, margin = 0) {
  if (!target) return;
  const panel = element(id);
  const frame = panel.getBoundingClientRect();
  const box = target.getBoundingClientRect();
  const below = box.bottom + margin - frame.top - panel.clientHeight;
  panel.scrollTop += Math.min(Math.max(below, 0), box.top - margin - frame.top);
  if (box.width > panel.clientWidth - 1) return;
  const beyond = box.right + margin - frame.left - panel.clientWidth;
  panel.scrollLeft += Math.min(Math.max(beyond, 0), box.left - margin - frame.left);
}

/** @param {Desk} desk */
function drawHeader({ entries, index }) {
  const entry = at(entries, index);
  const siblings = entries.filter((other) => other.chapter === entry.chapter);
  write("part", entry.part);
  write("lesson-title", entry.lesson);
  write("title", entry.title);
  write("scene-number", `Scene ${siblings.indexOf(entry) + 1} of ${siblings.length}`);
  write("open-contents", siblings.length < entries.length ? "Lessons" : "Scenes");
  write("theme", document.documentElement.dataset["theme"] === "dark" ? "Light" : "Dark");
  element("scenes").hidden = element("open-contents").hidden = entries.length === 1;
  enable("previous", index > 0);
  enable("next", index + 1 < entries.length);
}

/** @param {Player} player */
function questionMarkup({ scene, step, answers, position }) {
  const question = scene.questions[step.question];
  const chosen = answers[step.question];
  if (!question) return "";
  if (chosen === undefined) return question.open;
  if (chosen !== null) return step.head + at(question.outcomes, chosen);
  return step.head + (position < question.evidence ? question.skipped : question.shown);
}

/** @param {Desk} desk */
function drawLesson({ entries, index, player }) {
  const question = questionMarkup(player);
  fill("text", player.scene.text);
  fill("note", player.step.note);
  fill("question", question);
  element("question").hidden = !question;
  element("question").classList.toggle("is-open", player.isAsking);
  element("start-hint").hidden = player.position > 1 || player.horizon === 1;

  const next = entries[index + 1];
  element("closing").hidden = player.position < player.last;
  element("again").hidden = player.answers.length === 0;
  element("compare").hidden = !player.scene.comparison;
  element("onward").hidden = !next;
  write("onward", next?.chapter === at(entries, index).chapter ? "Next scene" : "Next lesson");
  write("score", player.score);
  if (player.position === 1) element("story").scrollTop = 0;
  if (player.step.note) reveal("story", element("note"));
  if (question) reveal("story", element("question"));
}

/** @param {Player} player */
function drawProgram({ scene, step, position }) {
  const source = scene.sources[step.source] ?? at(scene.sources, 0);
  write("file", source.name);
  write("from", step.from);
  fill("code", source.code);
  element("code").classList.toggle("is-unwinding", step.unwinding || step.misuse);
  const lines = element("code").querySelectorAll("li");
  lines.forEach((line, i) => {
    line.ariaCurrent = i + 1 === step.line ? "step" : null;
    line.classList.toggle("is-waiting", step.waiting.includes(i + 1));
  });
  element("printed").hidden = !scene.output;
  fill("output", scene.output ? frameOf(scene.output, position - 1) : "");
  element("output").scrollTop = element("output").scrollHeight;
  reveal("code", lines[step.near - 1], 50);
}

/** @param {Desk} desk */
function listedMarkup({ tab, player }) {
  const { scene, position } = player;
  if (tab === "objects") return frameOf(scene.objects, position - 1);
  if (tab === "steps") {
    return `<ol class="rows">${scene.steps.slice(0, position).map((step) => step.rows).join("")}</ol>`;
  }
  if (!player.pending) return scene.findings || '<p class="hint">None in this run.</p>';
  return '<p class="hint">They are hidden until you have answered or skipped the questions.</p>';
}

/** @param {Desk} desk */
function drawState(desk) {
  const { player, tab } = desk;
  const count = player.findingSteps.length;
  write("findings-tab", count > 0 ? `Findings (${count})` : "Findings");
  element("findings-tab").classList.toggle("bad", count > 0);
  for (const button of element("tabs").querySelectorAll("button")) {
    button.setAttribute("aria-pressed", String(button.dataset["tab"] === tab));
  }
  const listed = element("listed");
  listed.setAttribute("aria-label", tab);
  fill("listed", listedMarkup(desk));
  fill("stack", tab === "objects" ? frameOf(player.scene.stack, player.position - 1) : "");
  const here = [...listed.querySelectorAll(`[data-step="${player.position}"]`)];
  if (tab === "steps") for (const row of here) row.ariaCurrent = "step";
  const news = listed.querySelector(".variables .changed") ?? listed.querySelector(".news");
  reveal("listed", news ?? here.at(-1));
}

/** @param {Desk} desk */
function drawControls({ player, isPlaying, notice }) {
  const { position, step } = player;
  const progress = player.pending ? `Step ${position}` : `Step ${position} of ${player.last}`;
  write("progress", progress);
  writeSentence("sentence", notice || step.caption);
  element("sentence").classList.toggle("is-notice", notice !== "");
  write("play", isPlaying ? "Pause" : "Play");
  for (const id of ["first", "back"]) enable(id, position > 1);
  for (const id of ["forward", "over", "last"]) enable(id, position < player.horizon);
  enable("play", !player.isAsking);
  const slider = /** @type {HTMLInputElement} */ (element("slider"));
  slider.max = String(player.horizon);
  slider.value = String(position);

  const question = player.scene.questions[step.question];
  const isNews = question?.step === position || question?.evidence === position;
  const parts = [`${progress}.`, step.caption];
  const hasNewNote = element("note").querySelector(".note:not(.is-old)") !== null;
  if (hasNewNote) parts.push(element("note").innerText);
  // On a phone the lesson may be scrolled out of sight, and its note would be missed.
  const isMissed = hasNewNote && !player.isAsking && element("note").getBoundingClientRect().top < 0;
  fill("aside", isMissed ? step.note : "");
  if (isNews) parts.push(element("question").innerText);
  write("spoken", notice || parts.join(" "));
}

/** @param {Desk} desk */
function timelineOf({ player, isFitted }) {
  const { timelines } = player.scene;
  return at(timelines, isFitted ? timelines.length - 1 : 0);
}

/** @param {Desk} desk */
function columnOf(desk) {
  return timelineOf(desk).extent / desk.player.last;
}

/** @param {Desk} desk */
function drawTimeline(desk) {
  const hiddenRoom = 170;
  const { player } = desk;
  const timeline = timelineOf(desk);
  const frame = at(timeline.frames, player.answers.length);
  for (const id of /** @type {const} */ (["names", "axis", "lanes", "remarks"])) {
    const width = id === "names" ? frame.namesWidth : frame.width + (player.pending ? hiddenRoom : 0);
    fill(id, frameOf(timeline[id], player.answers.length));
    element(id).setAttribute("width", String(width));
    if (id !== "axis") element(id).setAttribute("height", String(frame.height));
  }
  fill("legend", frame.legend);
  element("fit").hidden = player.scene.timelines.length === 1;
  element("fit").setAttribute("aria-pressed", String(desk.isFitted));

  const column = columnOf(desk);
  const right = player.position * column;
  write("flag", String(player.position));
  element("flag").style.left = `${right - column / 2}px`;
  element("playhead").style.left = `${right - column}px`;
  element("playhead").style.width = `${column}px`;
  element("future").style.left = `${right}px`;
  element("future").hidden = player.position === player.last;
  element("unknown").style.left = `${player.horizon * column + 2}px`;
  element("unknown").hidden = !player.pending;

  const panel = element("timeline");
  const room = panel.clientWidth - element("margin").offsetWidth;
  const least = right + (player.position === player.horizon ? hiddenRoom : room / 4) - room;
  panel.scrollLeft = Math.min(Math.max(panel.scrollLeft, least), right - column - room / 10);
  const top = at(frame.tops, player.position - 1);
  panel.scrollTop = Math.min(Math.max(panel.scrollTop, top + 90 - panel.clientHeight), top);
}

/** @param {Desk} desk */
function drawPicture({ player, picture: name, isEnlarged, isInWords }) {
  const { pictures } = player.scene;
  const buttons = pictures.map((tab) => `<button class="push" data-picture="${tab.name}">${tab.title}</button>`);
  fill("picture-tabs", buttons.join(""));
  for (const tab of element("picture-tabs").querySelectorAll("button")) {
    tab.setAttribute("aria-pressed", String(tab.dataset["picture"] === name));
  }
  const picture = pictures.find((other) => other.name === name);
  element("gallery").hidden = !picture;
  element("main").classList.toggle("is-enlarged", isEnlarged && picture !== undefined);
  if (!picture) return;
  const room = element("picture").offsetWidth;
  const size = picture.sizes.filter(({ width }) => width <= room).at(-1) ?? at(picture.sizes, 0);
  write("picture-title", picture.title);
  fill("picture", frameOf(size.film, player.position - 1));
  element("picture").classList.toggle("is-text", isInWords);
  element("words").setAttribute("aria-pressed", String(isInWords));
  element("enlarge").setAttribute("aria-pressed", String(isEnlarged));
  if (!isInWords) reveal("picture", element("picture").querySelector(".news"), 6);
}

/** @param {Desk} desk */
function drawPage(desk) {
  drawHeader(desk);
  drawPicture(desk);
  drawLesson(desk);
  drawProgram(desk.player);
  drawState(desk);
  drawControls(desk);
  drawTimeline(desk);
}
