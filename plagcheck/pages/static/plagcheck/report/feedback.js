// Leads from a match to a comment on it, and back. Keeps what is typed and not yet sent.

import * as beside from "./beside.js";
import * as essay from "./essay.js";

const OPENING = 70; // characters by which a match is recognised

const byId = (id) => document.getElementById(id);
const composer = byId("comment-form");

export function commentOn({ dataset }) {
  const marks = document.querySelectorAll(`#essay [data-match="${beside.state.key}"]`);
  const words = [...marks].map((mark) => mark.textContent).join(" ");
  beside.close();
  const about = byId("comment-about");
  Object.assign(composer.elements.passage, { value: dataset.commentOn, checked: true });
  about.querySelector("q").textContent = words.length > OPENING ? `${words.slice(0, OPENING)}…` : words;
  about.hidden = false;
  byId("commenting").open = true;
  composer.elements.text.focus();
}

/** Goes to the match in which a comment's passage begins, or to its paragraph if that has gone. */
export function showAt(at) {
  const stop = essay.stops.find((each) => each.at === at);
  if (stop) return beside.open(stop);
  const paragraphs = [...byId("essay").querySelectorAll("[data-at]")];
  paragraphs.findLast(({ dataset }) => Number(dataset.at) <= at)?.scrollIntoView({ block: "center" });
}

export function hasUnsent() {
  return [...document.querySelectorAll("#feedback textarea")].some(({ value }) => value.trim());
}

export function sent(form) {
  if (!form.closest("#feedback")) return;
  form.reset();
  if (form === composer) byId("comment-about").hidden = true;
}

/** The fields to carry over into a newer rendering. */
export function drafts() {
  return [...document.querySelectorAll("#comment-form, [data-draft]")];
}
