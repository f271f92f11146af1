// Tells a form the browser's time zone, and warns where times are typed in another.
const zone = Intl.DateTimeFormat().resolvedOptions().timeZone;

for (const field of document.querySelectorAll("[data-browser-zone]")) {
  if (field.options && ![...field.options].some(({ value }) => value === zone)) continue;
  field.value ||= zone;
}

for (const warning of document.querySelectorAll("[data-typed-offset]")) {
  // Offsets are compared, since one clock can have several names.
  warning.hidden = Number(warning.dataset.typedOffset) === -60 * new Date().getTimezoneOffset();
}
