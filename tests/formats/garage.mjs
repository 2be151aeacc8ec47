// A program for recorder.mjs. Its argument names what it does.
import { Traceable, attempt, print, run } from "./recorder.mjs";

class Engine extends Traceable {}
class Radio extends Traceable {}

class Car extends Traceable {
  static fields = ["engine", "radio"];

  build(wheels) {
    this.engine = Engine.create();
    if (wheels < 3) throw new RangeError("it tips over");
    this.radio = Radio.create();
  }

  destroy() {
    Traceable.free(this.radio);
    Traceable.free(this.engine);
  }
}

const programs = {
  halfBuilt() {
    attempt(() => Car.create(2), (error) => print(`No car: ${error.message}`));
  },
  careless() {
    Car.create(4);
    const radio = Radio.create();
    Traceable.free(radio);
    Traceable.free(radio);
  },
  killed() {
    Engine.create();
    process.kill(process.pid, "SIGKILL");
  },
};

run(programs[process.argv[2]]);
