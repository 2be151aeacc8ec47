// Keys, presses and links move the playhead, and then the page is drawn again.

const MILLISECONDS_A_STEP = 1400;

/** @type {Record<string, string>} */
const KEYS = {
  ArrowRight: "forward", ArrowLeft: "back", PageDown: "onward", PageUp: "back", Enter: "onward",
  Home: "first", End: "last", " ": "play", o: "over", s: "skip", r: "restart", n: "finding",
  v: "tab", d: "picture", z: "enlarge", f: "fit", c: "compare", l: "contents", "?": "help",
  "[": "previous", "]": "next",
};

/** @param {string} id */
function showDialog(id) {
  /** @type {HTMLDialogElement} */ (element(id)).showModal();
}

function closeDialogs() {
  for (const dialog of document.querySelectorAll("dialog")) dialog.close();
}

/**
 * Reads "#LESSON/SCENE/STEP", or any start of it, or "#STEP" for the first scene.
 * @param {Entry[]} entries
 */
function placeInAddress(entries) {
  let text = location.hash.slice(1);
  try {
    text = decodeURIComponent(text);
  } catch {
    // A stray % stands for itself.
  }
  const find = (/** @type {string} */ name) =>
    entries.findIndex((entry) => entry.name === name || entry.name.startsWith(`${name}/`));
  if (find(text) >= 0) return { index: find(text), step: 1 };
  const [, name, step] = /^(?:(.*)\/)?(\d+)$/.exec(text) ?? [];
  const index = name === undefined ? 0 : find(name);
  return index >= 0 ? { index, step: Number(step ?? 1) } : { index: 0, step: 1 };
}

/** One reader's visit. It is the `Desk` that is drawn. */
class Visit {
  tab = "objects";
  picture = "";
  notice = "";
  isPictureChosen = false;
  isFitted = false;
  isEnlarged = false;
  isInWords = false;
  timer = 0;

  /**
   * The browser keeps these through a reload, by the scenes' names.
   * @type {Map<string, (number | null)[]>}
   */
  answers = new Map(history.state ?? []);

  /**
   * @param {Entry[]} entries
   * @param {number} index
   * @param {SceneData} scene
   */
  constructor(entries, index, scene) {
    this.entries = entries;
    this.index = this.wanted = index;
    this.player = new Player(scene, []);
  }

  get isPlaying() {
    return this.timer !== 0;
  }

  /** @param {{index: number, step: number}} place */
  async open({ index, step }) {
    const entry = this.entries[index];
    if (!entry) return;
    this.wanted = index;
    const scene = await loadScene(index);
    if (this.wanted !== index) return;
    const isNew = this.index !== index;
    this.pause();
    this.index = index;
    this.player = new Player(scene, this.answers.get(entry.name) ?? []);
    this.player.jumpTo(step);
    if (scene.view) this.isPictureChosen = false;
    if (!this.isPictureChosen) this.picture = scene.view;
    closeDialogs();
    if (isNew) scrollTo(0, 0);
    this.draw();
    if (isNew) element("title").focus({ preventScroll: true });
  }

  get address() {
    const name = encodeURIComponent(at(this.entries, this.index).name).replaceAll("%2F", "/");
    return new URL(`#${name}/${this.player.position}`, location.href).href;
  }

  draw() {
    const wasAsking = element("question").classList.contains("is-open");
    const focused = document.activeElement;
    drawPage(this);
    this.notice = "";
    // What was pressed may be gone, as a choice is once it is chosen.
    if (focused && focused !== document.body && focused.getClientRects().length === 0) {
      element(element("question").hidden ? "forward" : "question").focus({ preventScroll: true });
    }
    if (this.player.isAsking !== wasAsking && !element("question").hidden) {
      element("question").scrollIntoView({ block: "nearest" });
    }
    this.answers.set(at(this.entries, this.index).name, this.player.answers);
    try {
      history.replaceState([...this.answers], "", this.address);
    } catch {
      // Safari limits how often the address may change. The next step tries again.
    }
  }

  pause() {
    clearInterval(this.timer);
    this.timer = 0;
  }

  play() {
    if (this.player.position === this.player.last) this.player.goTo(1);
    this.timer = setInterval(() => {
      this.player.goTo(this.player.position + 1);
      if (this.player.position === this.player.horizon) this.pause();
      this.draw();
    }, MILLISECONDS_A_STEP);
  }

  /** @param {string} name */
  choosePicture(name) {
    this.picture = name;
    this.isPictureChosen = true;
  }

  /** @param {boolean} isThisLessonOnly */
  preparePaper(isThisLessonOnly) {
    const chapter = String(at(this.entries, this.index).chapter);
    for (const part of element("paper").querySelectorAll("article")) {
      part.classList.toggle("is-left-out", isThisLessonOnly && part.dataset["chapter"] !== chapter);
    }
  }

  /** @param {string} command */
  perform(command) {
    const { player } = this;
    const wasPlaying = this.isPlaying;
    const { dataset } = document.documentElement;
    this.pause();
    if (player.isAsking && ["forward", "over", "last", "onward", "play"].includes(command)) {
      this.notice = "Predict first: choose an answer, or skip the question.";
      return element("question").scrollIntoView({ block: "nearest" });
    }
    switch (command) {
      case "first": return player.goTo(1);
      case "back": return player.goTo(player.position - 1);
      case "forward": return player.goTo(player.position + 1);
      case "over": return player.goTo(player.step.over);
      case "last": return player.goTo(player.last);
      case "onward": return void this.perform(player.position < player.last ? "forward" : "next");
      case "play": return wasPlaying ? undefined : this.play();
      case "skip": return player.answer(null);
      case "restart": return player.restart();
      case "previous": return void this.open({ index: this.wanted - 1, step: 1 });
      case "next": return void this.open({ index: this.wanted + 1, step: 1 });
      case "finding":
        this.tab = "findings";
        return player.goToFinding();
      case "compare":
        if (player.pending || !player.scene.comparison) return;
        element("compared").innerHTML = player.scene.comparison;
        return showDialog("comparison");
      case "link": {
        const field = /** @type {HTMLInputElement} */ (element("address"));
        field.value = this.address;
        showDialog("link");
        field.focus();
        return field.select();
      }
      case "print":
        this.preparePaper(true);
        return print();
      case "contents":
      case "help": return showDialog(command);
      case "close": return closeDialogs();
      case "picture": {
        const { pictures } = player.scene;
        const next = pictures[pictures.findIndex(({ name }) => name === this.picture) + 1];
        return this.choosePicture(next?.name ?? "");
      }
      case "tab": this.tab = { objects: "findings", findings: "steps" }[this.tab] ?? "objects"; break;
      case "fit": this.isFitted = !this.isFitted; break;
      case "enlarge": this.isEnlarged = !this.isEnlarged; break;
      case "words": this.isInWords = !this.isInWords; break;
      case "theme": dataset["theme"] = dataset["theme"] === "dark" ? "light" : "dark"; break;
    }
  }

  /** @param {KeyboardEvent} event */
  takeKey(event) {
    const key = event.key.length === 1 ? event.key.toLowerCase() : event.key;
    const target = event.target instanceof Element ? event.target : document.body;
    // On many keyboards [ and ] need Alt or AltGr.
    const isShortcut = (event.ctrlKey !== event.altKey || event.metaKey) && !(event.altKey && "[]".includes(key));
    if (isShortcut || document.querySelector("dialog[open]")) return;
    if (target.matches("button") && (key === " " || key === "Enter")) return;
    const isSideways = key === "ArrowLeft" || key === "ArrowRight";
    if (isSideways && event.shiftKey) {
      target.closest(".scroll")?.scrollBy(key === "ArrowLeft" ? -80 : 80, 0);
      return;
    }
    const command = KEYS[key];
    if (command) this.perform(command);
    else if (/^[1-9]$/.test(key)) this.player.answer(Number(key) - 1);
    else return;
    event.preventDefault();
    this.draw();
  }

  /** @param {MouseEvent} event */
  takePress(event) {
    if (!(event.target instanceof Element)) return;
    const target = event.target.closest("button, [data-step], #code li, #plot, #ruler");
    if (!(target instanceof HTMLElement)) return;
    const { do: command, step, choice, tab, picture, scene } = target.dataset;
    if (!command && !tab && !picture) this.pause();
    if (command) this.perform(command);
    else if (step) this.player.goTo(Number(step));
    else if (choice) this.player.answer(Number(choice));
    else if (tab) this.tab = tab;
    else if (picture) this.choosePicture(picture === this.picture ? "" : picture);
    else if (scene) void this.open({ index: Number(scene), step: 1 });
    else if (target.matches("#plot, #ruler")) {
      const x = event.clientX - target.getBoundingClientRect().left;
      this.player.goTo(Math.floor(x / columnOf(this)) + 1);
    } else if (getSelection()?.isCollapsed) {
      this.player.goToLine([...element("code").querySelectorAll("li")].findIndex((line) => line === target) + 1);
    }
    this.draw();
    if (picture) element("gallery").scrollIntoView({ block: "nearest" });
  }

  listen() {
    const slider = /** @type {HTMLInputElement} */ (element("slider"));
    slider.addEventListener("input", () => {
      this.pause();
      this.player.goTo(slider.valueAsNumber);
      this.draw();
    });
    document.addEventListener("keydown", (event) => this.takeKey(event));
    element("app").addEventListener("click", (event) => this.takePress(event));
    addEventListener("hashchange", () => void this.open(placeInAddress(this.entries)));
    addEventListener("afterprint", () => this.preparePaper(false));
    // A phone's height changes as it scrolls, which is no reason to move the panels.
    let width = innerWidth;
    addEventListener("resize", () => {
      if (width !== innerWidth) drawPage(this);
      width = innerWidth;
    });
  }
}

async function start() {
  try {
    const entries = loadEntries();
    const place = placeInAddress(entries);
    const visit = new Visit(entries, place.index, await loadScene(place.index));
    await visit.open(place);
    visit.listen();
  } catch (error) {
    // The browser is too old, or the file was cut short. The worksheet needs no script.
    document.documentElement.classList.remove("live");
    element("paper").prepend(`This browser cannot step through the file, so here is its worksheet. (${error})`);
  }
}

document.documentElement.classList.add("live");
document.documentElement.dataset["theme"] ||= matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
document.addEventListener("DOMContentLoaded", start);
