// Sends the reviewer's forms, and shows their effect without losing the place or an unsaved note.

import * as beside from "./beside.js";
import * as essay from "./essay.js";
import * as feedback from "./feedback.js";
import { announce, attempt, part, request } from "./server.js";

const [FIRST_PAUSE, LONGEST_PAUSE] = [1500, 60000]; // milliseconds
const PAUSE_GROWTH = 1.3; // more spares the server, and shows a slow search's finds later

const byId = (id) => document.getElementById(id);
const decision = byId("decision");
let savedNote = decision?.elements.note.value;
let queue = Promise.resolve();

document.addEventListener("submit", (event) => {
  const { target: form, submitter } = event;
  if (!form.matches("[data-action]")) return;
  event.preventDefault();
  const url = submitter?.getAttribute("formaction") ?? form.getAttribute("action");
  const body = new URLSearchParams(new FormData(form, submitter));
  // In turn, or a slow refresh could paint over the effect of a later action.
  queue = queue.then(() => attempt(() => send(form, url, body)));
});

window.addEventListener("beforeunload", (event) => {
  if (feedback.hasUnsent() || (decision && decision.elements.note.value !== savedNote)) event.preventDefault();
});

async function send(form, url, body) {
  await request(url, { method: "POST", body });
  feedback.sent(form);
  if (form === decision) savedNote = body.get("note").replaceAll("\r\n", "\n");
  if (body.has("next")) return location.assign(form.dataset.next);
  if (body.has("reopen")) for (const choice of decision?.elements.verdict ?? []) choice.checked = false;
  const focused = document.activeElement;
  await refresh(await fetchPage());
  if (!focused.isConnected) successor(focused).focus({ preventScroll: true });
  announce(`${byId("report").dataset.saved} ${byId("score").innerText}`);
}

const fetchPage = async () => new DOMParser().parseFromString(await part(), "text/html");

/** While a search is pending, shows what it finds. It asks ever less often. */
async function followSearches(pause) {
  if (!document.querySelector('[data-search="pending"]')) return;
  await new Promise((resolve) => setTimeout(resolve, pause));
  queue = queue.then(async () => {
    const newer = await fetchPage();
    if (newer.getElementById("standing").textContent === byId("standing").textContent) return;
    await refresh(newer);
    announce(byId("standing").innerText);
  }).catch(() => {}); // the page still says "pending", and the next turn tries again
  await queue;
  followSearches(Math.min(pause * PAUSE_GROWTH, LONGEST_PAUSE));
}

followSearches(FIRST_PAUSE);

async function refresh(newer) {
  const scrolled = byId("overview").scrollTop;
  const folds = [...byId("overview").querySelectorAll("details")];
  const kept = [byId("shortcuts"), ...feedback.drafts()];
  const typing = document.activeElement;
  for (const { id } of document.querySelectorAll("[data-part]")) byId(id).replaceWith(newer.getElementById(id));
  for (const field of kept) byId(field.id)?.replaceWith(field);
  for (const { id, open } of folds) byId(id)?.toggleAttribute("open", open);
  if (typing.isConnected) typing.focus({ preventScroll: true });
  byId("overview").scrollTop = scrolled;
  beside.forget();
  essay.adopt(newer.getElementById("essay"));
  if (!essay.stops.some(({ group }) => group === beside.state.group)) beside.state.group = null;
  beside.arrange();

  const { source, at } = beside.state;
  // Passages are split anew, so the current one is found again by its place, not by its key.
  if (source && byId(`source-${source}`)) return beside.open({ source, at }, { hold: true, reload: true });
  beside.close();
  essay.show();
  beside.decorate();
}

/** What takes the keyboard's focus over from a button that has been replaced. */
function successor(button) {
  const toggle = button.matches("[data-toggle]") && document.querySelector("[data-about]:not([hidden]) [data-toggle]");
  return toggle || (button.id && byId(button.id)) || byId(beside.state.source ? "beside" : "overview");
}
