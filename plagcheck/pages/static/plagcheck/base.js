// Small comforts for every page: copying a link, ticking all rows, and lists that keep still.
document.addEventListener("click", async ({ target }) => {
  if (target.matches("[data-pick-all]")) {
    // A flagged paper can score 0 and still need a look, so it is ticked only by hand.
    for (const box of target.form.querySelectorAll(".pick input")) {
      box.checked = target.checked && !("flagged" in box.dataset);
    }
  } else if (target.matches("[data-copy]")) {
    const field = target.previousElementSibling;
    field.select();
    // The clipboard API exists only on https and on localhost.
    if (navigator.clipboard) await navigator.clipboard.writeText(field.value);
    else document.execCommand("copy");
    target.textContent = target.dataset.copy;
  }
});

// A list that refreshes itself waits while someone is working in it, so they lose no place or tick.
document.addEventListener("htmx:beforeSwap", ({ detail }) => {
  if (detail.target.id === "live" && detail.target.querySelector(":focus, .pick :checked")) {
    detail.shouldSwap = false;
  }
});
