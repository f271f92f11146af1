// Names the chosen files, and shows how much has been sent. The forms work without this.
(() => {
  const MOST_NAMED = 8;

  const on = (name, selector, handle) =>
    document.addEventListener(name, (event) => {
      const element = event.target.closest?.(selector);
      if (element) handle(element, event.detail);
    });

  on("change", ".dropzone", (zone) => {
    const names = [...zone.querySelector("input").files].map((file) => file.name);
    const more = names.length > MOST_NAMED ? ` +${names.length - MOST_NAMED}` : "";
    zone.querySelector("[data-chosen]").textContent = names.slice(0, MOST_NAMED).join(", ") + more;
  });
  on("dragenter", ".dropzone", (zone) => zone.classList.add("over"));
  for (const name of ["dragleave", "drop"]) {
    on(name, ".dropzone", (zone) => zone.classList.remove("over"));
  }

  on("htmx:beforeRequest", "[data-upload]", (form, { xhr }) => {
    const bar = form.querySelector("progress");
    form.querySelector("[data-sending]").hidden = false;
    form.querySelector("[data-unsent]").hidden = true;
    xhr.upload.addEventListener("progress", ({ loaded, total }) => {
      // Once all is sent, the server still has to store it: the bar then shows no amount.
      if (loaded < total) bar.value = loaded / total;
      else bar.removeAttribute("value");
    });
  });

  // Our own error pages say what is wrong, so they are shown. A proxy's are not.
  document.addEventListener("htmx:beforeSwap", ({ detail }) => {
    if (detail.requestConfig.elt.matches("[data-upload]") && detail.isError) {
      detail.shouldSwap = detail.serverResponse.includes('<main id="main"');
    }
  });
  for (const name of ["htmx:sendError", "htmx:responseError"]) {
    on(name, "[data-upload]", (form) => {
      form.querySelector("[data-sending]").hidden = true;
      form.querySelector("[data-unsent]").hidden = false;
    });
  }
})();
