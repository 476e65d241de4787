const file = document.querySelector("#file");
const unsent = document.querySelector("#unsent");

// A browser reports no change when the same file is chosen again, which is just what happens after correcting it.
file.addEventListener("click", () => {
  file.value = "";
  document.querySelector("#preview").replaceChildren();
});

file.form.addEventListener("htmx:beforeRequest", () => {
  unsent.hidden = true;
  document.querySelector("[name=import]")?.setAttribute("disabled", "");
});
for (const failure of ["htmx:sendError", "htmx:responseError"]) {
  file.form.addEventListener(failure, () => (unsent.hidden = false));
}
