// Small behaviours that pages ask for by attribute, since the content security policy allows no inline script.

document.addEventListener("click", ({ target }) => {
  if (target.closest("[data-back]")) history.back();
});

// <form data-confirm="Question?">
document.addEventListener("submit", (event) => {
  const question = event.submitter?.dataset.confirm ?? event.target.dataset.confirm;
  if (question && !confirm(question)) event.preventDefault();
});

document.addEventListener("change", ({ target }) => {
  // <input type="checkbox" data-select-all="name"> ticks every box of that name in its form.
  if (target.dataset.selectAll) {
    for (const box of target.form.elements) {
      if (box.name === target.dataset.selectAll && !box.disabled) box.checked = target.checked;
    }
  }
  if ("submitOnChange" in target.dataset) target.form.requestSubmit();
});
