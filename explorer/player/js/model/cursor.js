// Where the replay is, and whether it is moving. It lives in the browser alone.
import { clamp } from "../numbers.js";

const SECONDS_FOR_A_RUN = 20;

export class Cursor {
  step = 0;
  total = 0;
  speed = 1; // steps a second
  playing = false;
  scrubbed = false; // whether the last move came from the timeline, which the picture follows at once
  #listeners = [];
  #frame = 0;

  watch(listener) {
    this.#listeners.push(listener);
  }

  /** Take on a new run at `step`: −1 is its end, and null as far through it as through the last. */
  reset(total, step) {
    step = step === -1 ? total : (step ?? (this.total && (this.step / this.total) * total));
    const suits = this.total && total / this.total < 3 && this.total / total < 3;
    if (!suits) this.speed = Math.max(4, Math.round(total / SECONDS_FOR_A_RUN));
    this.total = total;
    this.#move(step);
  }

  seek(step, scrubbed = false) {
    this.playing = false;
    this.#move(step, scrubbed);
  }

  pause() {
    if (this.playing) this.seek(this.step);
  }

  toggle() {
    if (this.playing) this.pause();
    else this.play();
  }

  play(until = Infinity) {
    cancelAnimationFrame(this.#frame);
    this.playing = this.total > 0;
    this.#move(this.step === this.total ? 0 : this.step);
    let [before, due] = [performance.now(), 0];
    const tick = (now) => {
      if (!this.playing) return;
      // By elapsed time, so that a slow frame skips steps instead of slowing the replay.
      due += (clamp(now - before, 0, 250) / 1000) * this.speed;
      before = now;
      if (due >= 1) {
        const step = Math.min(this.step + Math.floor(due), until, this.total);
        due %= 1;
        this.playing = step < Math.min(until, this.total);
        this.#move(step);
      }
      this.#frame = requestAnimationFrame(tick);
    };
    this.#frame = requestAnimationFrame(tick);
  }

  #move(step, scrubbed = false) {
    this.scrubbed = scrubbed;
    this.step = clamp(Math.round(step), 0, this.total);
    for (const listener of this.#listeners) listener();
  }
}
