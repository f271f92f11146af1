// One source beside the essay, and the match that the reader is at.

import * as essay from "./essay.js";
import { announce, part } from "./server.js";
import { Together } from "./together.js";

const byId = (id) => document.getElementById(id);
const [report, pane] = [byId("report"), byId("beside")];

/** `source` is open, `key` names the current match, and `at` is its place in the essay. */
export const state = { source: null, key: null, at: -1, group: null };
const loaded = new Map();
let together = null;
let latest = 0;

/** Matches that were set aside are stepped through on request, or if there are no others. */
export function filteredStops() {
  const wanted = essay.stops.filter(({ group }) => (state.group ? group === state.group : group !== "aside"));
  return wanted.length ? wanted : essay.stops;
}

/** Goes to a match, or else to the source's match nearest `at`. */
export async function open({ source, key, at }, { hold = false, reload = false } = {}) {
  // Set at once, so that keys pressed faster than sources load still count.
  Object.assign(state, { key, at: at ?? -1 });
  const turn = ++latest;
  if (source !== state.source || reload) {
    const html = await load(source);
    if (turn !== latest) return;
    install(source, html);
  }
  const about = aboutOf(key) ?? nearest(abouts(), "start", at ?? 0);
  select(about.dataset.about, key && at);
  together.show(state.key, hold);
  announce(`${byId("position").textContent}. ${pane.querySelector("h2").textContent}. ${about.querySelector("p").innerText}`);
}

export function close() {
  latest++;
  if (!state.source) return;
  const [source, place] = [state.source, state.key];
  const hadFocus = pane.contains(document.activeElement);
  together.stop();
  state.source = null;
  essay.show();
  pane.replaceChildren();
  arrange();
  decorate();
  // On a phone the essay has just turned back from a pane into a part of the page.
  if (byId("essay-scroller").scrollHeight <= byId("essay-scroller").clientHeight) {
    document.querySelector(`#essay [data-match="${place}"]`)?.scrollIntoView({ block: "center" });
  }
  if (hadFocus) byId(`source-${source}`)?.focus({ preventScroll: true });
}

export function stepWithin(by) {
  const all = abouts();
  const next = all.at((all.indexOf(aboutOf(state.key)) + by) % all.length);
  return open({ source: state.source, key: next.dataset.about });
}

export function arrange() {
  report.classList.toggle("comparing", Boolean(state.source));
  pane.hidden = !state.source;
  byId("overview").hidden = Boolean(state.source);
}

/** Makes marks, strip and counters agree with `state`. */
export function decorate() {
  for (const mark of report.querySelectorAll("[data-match]")) {
    const { match, source, group } = mark.dataset;
    const otherSource = state.source && source && source !== state.source;
    const otherGroup = state.group && group && group !== state.group;
    mark.classList.toggle("current", match === state.key);
    mark.classList.toggle("faded", Boolean(otherSource || otherGroup) && match !== state.key);
  }
  for (const button of report.querySelectorAll("[data-filter]")) {
    button.setAttribute("aria-pressed", button.dataset.filter === state.group);
  }
  const stops = filteredStops();
  const reached = stops.findIndex((stop) => stop.key === state.key);
  const before = stops.findLastIndex((stop) => stop.at <= state.at);
  showCounter("position", (reached >= 0 ? reached : before) + 1, stops.length);
}

/** To be called when the report has changed. */
export function forget() {
  loaded.clear();
}

async function load(source) {
  if (!loaded.has(source)) {
    report.setAttribute("aria-busy", true);
    try {
      loaded.set(source, await part(`/sources/${source}`));
    } finally {
      report.removeAttribute("aria-busy");
    }
  }
  return loaded.get(source);
}

function install(source, html) {
  const hadFocus = pane.contains(document.activeElement) || byId("overview").contains(document.activeElement);
  const enabled = together?.enabled ?? true;
  together?.stop();
  state.source = source;
  pane.innerHTML = html;
  essay.show(byId("essay-beside").content);
  arrange();
  const panes = [byId("essay-scroller"), byId("source-scroller")];
  together = new Together(panes, pairsIn(panes), select);
  together.enabled = byId("together").checked = enabled;
  byId("together").addEventListener("change", (event) => (together.enabled = event.target.checked));
  if (hadFocus) pane.focus({ preventScroll: true });
}

function pairsIn(panes) {
  const [left, right] = panes.map((each) => [...each.querySelectorAll("mark")]);
  const [inEssay, inSource] = [left, right].map(byMatch);
  // A passage that lies wholly under another has no mark of its own: the one on top stands for it.
  const covering = (marks, offset) => [marks.findLast((mark) => Number(mark.dataset.at) <= offset) ?? marks[0]];
  return new Map(abouts().map(({ dataset }) => [dataset.about, [
    inEssay.get(dataset.about) ?? covering(left, Number(dataset.start)),
    inSource.get(dataset.about) ?? covering(right, Number(dataset.sourceStart)),
  ]]));
}

function byMatch(marks) {
  const found = new Map(marks.map((mark) => [mark.dataset.match, []]));
  for (const mark of marks) found.get(mark.dataset.match).push(mark);
  return found;
}

function select(key, at) {
  const all = abouts();
  const about = aboutOf(key);
  const stop = essay.stops.find((each) => each.key === key);
  Object.assign(state, { key, at: stop?.at ?? at ?? Number(about.dataset.start) });
  for (const each of all) each.hidden = each !== about;
  decorate();
  for (const mark of together.pairs.get(key).flat()) mark.classList.add("current");
  showCounter("position-within", all.indexOf(about) + 1, all.length);
}

function abouts() {
  return [...pane.querySelectorAll("[data-about]")];
}

function aboutOf(key) {
  return pane.querySelector(`[data-about="${key}"]`);
}

function nearest(elements, field, offset) {
  const distance = (element) => Math.abs(Number(element.dataset[field]) - offset);
  return elements.reduce((best, each) => (distance(each) < distance(best) ? each : best));
}

function showCounter(id, at, all) {
  const counter = byId(id);
  const words = at ? report.dataset.position : report.dataset.unvisited;
  if (counter) counter.textContent = words.replace("{at}", at).replace("{all}", all);
}
