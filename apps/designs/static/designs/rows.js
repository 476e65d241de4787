// Adds and removes rows of a Django formset. The server passes over a row that is not sent.

document.addEventListener("click", ({ target }) => {
  const table = target.closest("[data-rows]");
  if (target.closest("[data-remove-row]")) {
    target.closest(".table-row").remove();
    table.querySelector("[data-add-row]").focus();
  } else if (target.closest("[data-add-row]")) {
    const count = table.querySelector("[name$=TOTAL_FORMS]");
    const list = table.querySelector("[data-row-list]");
    list.insertAdjacentHTML("beforeend", table.querySelector("template").innerHTML.replaceAll("__prefix__", count.value++));
    list.lastElementChild.querySelector("input").focus();
  }
});
