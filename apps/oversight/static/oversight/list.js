// The anchor list: its filters apply at once, and its actions wait for a tick.

const filters = document.querySelector("[data-tidy]");
filters.addEventListener("change", ({ target }) => {
  // Arrow keys change a closed list at each press, and would load a page each time.
  if (target.tagName === "SELECT" && !target.closest("details") && !byKeyboard) filters.requestSubmit();
});
let byKeyboard = false;
filters.addEventListener("keydown", () => (byKeyboard = true));
filters.addEventListener("pointerdown", () => (byKeyboard = false));
// Empty filters stay out of the address, which people pass on.
filters.addEventListener("formdata", ({ formData }) => {
  for (const [name, value] of [...formData]) if (!value) formData.delete(name);
});

const bulk = document.querySelector("[data-bulk]");
function showTicked() {
  const every = Boolean(bulk.elements.every?.checked);
  const ticked = bulk.querySelectorAll("[name=anchor]:checked").length;
  bulk.querySelector("output").value = every ? bulk.querySelector("h2").textContent : ticked;
  for (const button of bulk.querySelectorAll("[name=action]")) {
    button.disabled = every ? button.value === "accept" : !ticked;
  }
}
if (bulk) {
  // On the window, so that it runs after "tick all" has done its work.
  window.addEventListener("change", ({ target }) => {
    if (target.name === "every") for (const box of bulk.querySelectorAll("table input")) box.checked = target.checked;
    else if (target.closest("table") && !target.checked && bulk.elements.every) bulk.elements.every.checked = false;
    showTicked();
  });
  window.addEventListener("pageshow", showTicked);
  showTicked();
}
