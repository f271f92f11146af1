// The essay's paragraphs. Only those that change are replaced, so a thesis is laid out once.

const essay = document.getElementById("essay");
const shown = byOffset(essay);
/** Each paragraph as the server sent it, before any class was put on its marks. */
let plain = markupByOffset(essay);
const current = new Map(plain);

/** The matches to step through, in the essay's order. */
export let stops = stopsIn(essay);

function paragraphsIn(parent) {
  return [...parent.querySelectorAll("p[data-at]")];
}

function byOffset(parent) {
  return new Map(paragraphsIn(parent).map((paragraph) => [paragraph.dataset.at, paragraph]));
}

function markupByOffset(parent) {
  return new Map(paragraphsIn(parent).map((paragraph) => [paragraph.dataset.at, paragraph.innerHTML]));
}

function stopsIn(parent) {
  const found = new Map();
  for (const { dataset } of parent.querySelectorAll("[data-stop]")) {
    const { match: key, source, group, at } = dataset;
    if (!found.has(key)) found.set(key, { key, source, group, at: Number(at) });
  }
  return [...found.values()];
}

/** Shows the paragraphs in `overlay`, and all others plain. */
export function show(overlay) {
  const special = overlay ? markupByOffset(overlay) : new Map();
  for (const [at, paragraph] of shown) {
    const html = special.get(at) ?? plain.get(at);
    if (html !== current.get(at)) {
      paragraph.innerHTML = html;
      current.set(at, html);
    }
  }
}

/** Takes a newer rendering as the plain one. `show` puts it on the screen. */
export function adopt(newer) {
  plain = markupByOffset(newer);
  stops = stopsIn(newer);
}
