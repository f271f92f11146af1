// Keeps a passage of the essay level with its counterpart while either pane scrolls.

const READING_LINE = 0.2; // of the way down the source's pane
const HEADROOM = 12; // pixels kept above a match in the source's pane

export class Together {
  #placed = new Map();
  #stop = new AbortController();

  /** `pairs` maps a match's key to its marks in each pane; `onReach` hears of a new nearest one. */
  constructor(panes, pairs, onReach) {
    Object.assign(this, { panes, pairs, onReach, key: null, enabled: true });
    panes.forEach((pane, side) => {
      pane.addEventListener("scroll", () => this.#scrolled(side), { signal: this.#stop.signal });
    });
  }

  stop() {
    this.#stop.abort();
  }

  /** Brings a match into view in both panes. With `hold`, the essay stays if it shows it already. */
  show(key, hold) {
    this.key = key;
    if (!hold || !this.#visible(0, key)) this.#scroll(0, this.#box(0, key).top - this.#line(0));
    const { top, bottom } = this.panes[1].getBoundingClientRect();
    const level = this.#line(1) + this.#box(0, key).top - this.#line(0);
    const readable = Math.min(Math.max(level, top + HEADROOM), (top + bottom) / 2);
    this.#scroll(1, this.#box(1, key).top - readable);
  }

  #scrolled(side) {
    const ours = this.#placed.get(side) === this.panes[side].scrollTop;
    if (!ours) this.#placed.delete(side);
    if (ours || !this.enabled || !this.key) return;
    if (!this.#visible(side, this.key)) {
      const nearest = this.#nearest(side);
      if (nearest !== this.key) this.onReach((this.key = nearest));
    }
    const other = 1 - side;
    const [from, to] = [this.#box(side, this.key), this.#box(other, this.key)];
    // Within the passage the panes move in proportion, since one wording can be the longer.
    const past = this.#line(side) - from.top;
    const within = Math.min(Math.max(past, 0), from.height);
    const target = to.top + past + within * (to.height / from.height - 1);
    this.#scroll(other, target - this.#line(other));
  }

  #scroll(side, by) {
    this.panes[side].scrollTop += by;
    this.#placed.set(side, this.panes[side].scrollTop);
  }

  /** Panes that stand side by side share one line; stacked ones each have their own. */
  #line(side) {
    const boxes = this.panes.map((pane) => pane.getBoundingClientRect());
    const { top, height } = boxes[boxes[1].top >= boxes[0].bottom ? side : 1];
    return top + READING_LINE * height;
  }

  #box(side, key) {
    const marks = this.pairs.get(key)[side];
    const { top } = marks[0].getBoundingClientRect();
    const { bottom } = marks.at(-1).getBoundingClientRect();
    return { top, bottom, height: Math.max(bottom - top, 1) };
  }

  #visible(side, key) {
    const [box, pane] = [this.#box(side, key), this.panes[side].getBoundingClientRect()];
    return box.bottom > pane.top && box.top < pane.bottom;
  }

  #nearest(side) {
    const line = this.#line(side);
    let [best, least] = [this.key, Infinity];
    for (const key of this.pairs.keys()) {
      const { top, bottom } = this.#box(side, key);
      const distance = Math.max(top - line, line - bottom, 0);
      if (distance < least) [best, least] = [key, distance];
    }
    return best;
  }
}
