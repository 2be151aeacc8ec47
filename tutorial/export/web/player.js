/* exported Player */

/** The playhead. Like course::Player, it never passes a question that is still open. */
class Player {
  /**
   * @param {SceneData} scene
   * @param {(number | null)[]} answers To the first so many questions; null for a skipped one.
   */
  constructor(scene, answers) {
    this.scene = scene;
    this.position = 1;
    // They may have been given to an older handout of the same name.
    const fit = answers.every((choice, i) => (choice ?? 0) < (scene.questions[i]?.outcomes.length ?? 0));
    this.answers = fit ? answers : [];
  }

  get step() {
    return at(this.scene.steps, this.position - 1);
  }

  get last() {
    return this.scene.steps.length;
  }

  /** The first question that is neither answered nor skipped. */
  get pending() {
    return this.scene.questions[this.answers.length];
  }

  get horizon() {
    return this.pending?.step ?? this.last;
  }

  get isAsking() {
    return this.pending?.step === this.position;
  }

  get findingSteps() {
    return this.pending ? [] : this.scene.findingSteps;
  }

  get score() {
    const made = this.answers.filter((choice) => choice !== null);
    const right = this.answers.filter((choice, i) => choice === at(this.scene.questions, i).right);
    return at(at(this.scene.scores, made.length), right.length);
  }

  /** @param {number} step */
  goTo(step) {
    this.position = Math.max(1, Math.min(step, this.horizon));
  }

  /**
   * Skips the questions in the way.
   * @param {number} step
   */
  jumpTo(step) {
    while (this.pending && this.horizon < step) this.answers.push(null);
    this.goTo(step);
  }

  /**
   * To the next step on a line of the source on show, or else to the first.
   * @param {number} line
   */
  goToLine(line) {
    for (let ahead = 0; ahead < this.horizon; ahead++) {
      const index = (this.position + ahead) % this.horizon;
      const step = at(this.scene.steps, index);
      if (step.source === this.step.source && (step.line === line || step.site === line)) {
        this.goTo(index + 1);
        return;
      }
    }
  }

  goToFinding() {
    const steps = this.findingSteps;
    this.goTo(steps.find((step) => step > this.position) ?? steps[0] ?? this.position);
  }

  /** @param {number | null} choice Null skips the question. */
  answer(choice) {
    if (this.isAsking && (choice === null || this.pending?.outcomes[choice])) {
      this.answers.push(choice);
    }
  }

  restart() {
    this.answers = [];
    this.position = 1;
  }
}
