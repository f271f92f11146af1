// The report's clicks and keys. The essay, its highlights and the forms work without any script.

import * as beside from "./beside.js";
import "./actions.js";
import * as essay from "./essay.js";
import * as feedback from "./feedback.js";
import { attempt, request } from "./server.js";

const byId = (id) => document.getElementById(id);
const { state } = beside;
const scroller = byId("essay-scroller");

function step(by) {
  const stops = beside.filteredStops();
  const next = by > 0
    ? stops.find((stop) => stop.at > state.at) ?? stops[0]
    : stops.findLast((stop) => stop.at < state.at) ?? stops.at(-1);
  return next && beside.open(next);
}

function filter(group) {
  Object.assign(state, { group: group === state.group ? null : group, key: null, at: -1 });
  beside.decorate();
  const first = state.group && beside.filteredStops()[0];
  if (first) document.querySelector(`#essay [data-match="${first.key}"]`).scrollIntoView({ block: "nearest" });
}

function findFlag(code) {
  const places = [...byId("essay").querySelectorAll(`[data-flag="${code}"]`)];
  const last = byId("essay").querySelector("[data-flag].current");
  const next = places[(places.indexOf(last) + 1) % places.length];
  last?.classList.remove("current");
  next?.classList.add("current");
  next?.scrollIntoView({ block: "center" });
}

function openMark(mark) {
  if (!getSelection().isCollapsed) return; // the reader is selecting words, not choosing a match
  const { source = state.source, match: key } = mark.dataset;
  return beside.open({ source, key }, { hold: true });
}

function jump(track, event) {
  const stop = essay.stops.find(({ key }) => key === event.target.dataset.match);
  if (stop) return beside.open(stop);
  const { left, right, width } = track.getBoundingClientRect();
  const along = document.dir === "rtl" ? right - event.clientX : event.clientX - left;
  const text = byId("essay").getBoundingClientRect();
  const pane = scroller.scrollHeight > scroller.clientHeight ? scroller : window;
  pane.scrollBy(0, text.top + (text.height * along) / width - innerHeight / 2);
}

const CLICKS = {
  "mark[data-match]": openMark,
  ".track": jump,
  "[data-open]": ({ dataset }) => beside.open({ source: dataset.open }),
  "[data-step]": ({ dataset }) => step(Number(dataset.step)),
  "[data-within]": ({ dataset }) => beside.stepWithin(Number(dataset.within)),
  "[data-close]": beside.close,
  "[data-filter]": ({ dataset }) => filter(dataset.filter),
  "[data-find-flag]": ({ dataset }) => findFlag(dataset.findFlag),
  "[data-comment-on]": feedback.commentOn,
  "[data-show-at]": ({ dataset }) => feedback.showAt(Number(dataset.showAt)),
};

document.addEventListener("click", (event) => {
  for (const menu of document.querySelectorAll(".report-head .menu[open]")) {
    if (!menu.querySelector("summary").contains(event.target)) menu.open = false;
  }
  for (const [selector, act] of Object.entries(CLICKS)) {
    const element = event.target.closest(selector);
    if (element) attempt(() => act(element, event));
  }
});

/** Only chooses: a key pressed by accident must not record anything. */
function choose(index) {
  const form = byId("decision");
  if (!form) return;
  form.elements.verdict[index].checked = true;
  form.querySelector(".primary").focus();
}

const KEYS = {
  n: () => step(1),
  p: () => step(-1),
  1: () => choose(0),
  2: () => choose(1),
  3: () => choose(2),
};

/** The key's own letter or digit. On a layout that has none there, that of an English keyboard. */
function keyOf({ key, code }) {
  return /^[a-z\d]/i.test(key) ? key : code.replace(/^(Key|Digit)/, "").toLowerCase();
}

document.addEventListener("keydown", (event) => {
  if (event.ctrlKey || event.metaKey || event.altKey || event.target.matches("textarea")) return;
  if (event.key === "Escape") {
    const menu = document.querySelector(".report-head .menu[open]");
    if (menu) menu.open = false;
    else beside.close();
  } else if (Object.hasOwn(KEYS, keyOf(event)) && byId("shortcuts").checked) {
    event.preventDefault();
    attempt(KEYS[keyOf(event)]);
  }
});

// "toggle" does not bubble.
document.addEventListener("toggle", ({ target }) => {
  const slot = target.open && target.dataset.load && target.querySelector("[data-loaded]:empty");
  if (slot) attempt(async () => (slot.innerHTML = await request(target.dataset.load)));
}, true);

/** Frames the part of the strip that is on the screen. */
function moveWindow() {
  const [text, pane] = [byId("essay"), scroller].map((each) => each.getBoundingClientRect());
  const height = byId("essay").lastElementChild.getBoundingClientRect().bottom - text.top;
  const share = (y) => Math.min(Math.max((y - text.top) / height, 0), 1) * 100;
  const [from, to] = [share(Math.max(pane.top, 0)), share(Math.min(pane.bottom, innerHeight))];
  Object.assign(byId("window").style, { left: `${from}%`, width: `${to - from}%` });
}

document.addEventListener("scroll", moveWindow, true);
new ResizeObserver(moveWindow).observe(scroller);
beside.decorate();
