// What scene_data.cpp and handout.cpp put in the page, and how to read it.
/* exported frameOf, loadEntries, loadScene, element, at */

/** @typedef {string} Markup HTML or SVG, in which all text is already escaped. */
/** @typedef {(Markup | [start: number, count: number])[][]} Film See film.hpp. */

/**
 * @typedef {object} Entry
 * @property {string} name As in a link: "LESSON/SCENE", or a file's name.
 * @property {string} title
 * @property {number} chapter The same for the scenes of one lesson.
 * @property {string} lesson
 * @property {string} part
 */

/**
 * @typedef {object} Step
 * @property {string} caption
 * @property {Markup} rows
 * @property {number} source The one to show. The lines are in it, and are zero for none.
 * @property {number} line
 * @property {number} near The line to scroll to.
 * @property {number} site The line that started what starts here.
 * @property {string} from
 * @property {number[]} waiting The lines that started what is still running.
 * @property {boolean} unwinding
 * @property {boolean} misuse
 * @property {number} over The step after everything that starts here.
 * @property {Markup} note
 * @property {number} question The one to show, or -1.
 * @property {Markup} head What stands over it, unless it is open.
 */

/**
 * @typedef {object} Question
 * @property {number} step
 * @property {number} evidence
 * @property {number} right
 * @property {Markup} open
 * @property {Markup} skipped
 * @property {Markup} shown For one that was skipped, from its evidence on.
 * @property {Markup[]} outcomes By the choice.
 */

/**
 * @typedef {object} Timeline Its frames go by the number of questions answered.
 * @property {number} extent The width of all the steps.
 * @property {{namesWidth: number, width: number, height: number, tops: number[], legend: Markup}[]} frames
 * @property {Film} names
 * @property {Film} axis
 * @property {Film} lanes
 * @property {Film} remarks
 */

/**
 * @typedef {object} SceneData Its films have a frame for each step.
 * @property {Markup} text
 * @property {{name: string, code: Markup}[]} sources
 * @property {Step[]} steps
 * @property {Question[]} questions
 * @property {string[][]} scores By the predictions made, and then by those that were right.
 * @property {Film} objects
 * @property {Film} stack
 * @property {Film | null} output
 * @property {Timeline[]} timelines One to read, and one that fits if that one does not.
 * @property {{name: string, title: string, sizes: {width: number, film: Film}[]}[]} pictures
 * @property {string} view The picture that it opens with.
 * @property {Markup} findings
 * @property {number[]} findingSteps
 * @property {Markup} comparison
 */

/**
 * An item that has to be there.
 * @template T
 * @param {ArrayLike<T>} list
 * @param {number} index
 */
function at(list, index) {
  const item = list[index];
  if (item === undefined) throw new RangeError(`no item ${index} among ${list.length}`);
  return item;
}

/** @param {string} id */
function element(id) {
  const found = document.getElementById(id);
  if (!found) throw new Error(`the page has no #${id}`);
  return found;
}

/** @type {WeakMap<Film, Markup[][]>} */
const developed = new WeakMap();

/**
 * @param {Film} film
 * @param {number} index
 * @returns {Markup}
 */
function frameOf(film, index) {
  const frames = developed.get(film) ?? [];
  developed.set(film, frames);
  while (frames.length <= index) {
    const previous = frames[frames.length - 1] ?? [];
    frames.push(
      at(film, frames.length).flatMap((part) =>
        typeof part === "string" ? part : previous.slice(part[0], part[0] + part[1])),
    );
  }
  return at(frames, index).join("");
}

/** @param {number} index */
function dataBlock(index) {
  return JSON.parse(at(element("data").children, index).textContent);
}

/** @returns {Entry[]} */
function loadEntries() {
  return dataBlock(0);
}

/**
 * @param {number} index
 * @returns {Promise<SceneData>}
 */
async function loadScene(index) {
  const block = dataBlock(index + 1);
  if (typeof block !== "string") return block;
  const bytes = Uint8Array.from(atob(block), (letter) => letter.charCodeAt(0));
  const text = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  return new Response(text).json();
}
