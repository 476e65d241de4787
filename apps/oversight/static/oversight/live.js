// A page that refreshes itself. Only the parts that changed are replaced, so the reader keeps their place.

const live = document.querySelector("[data-live]");
const partsOf = (root) => new Map([...root.querySelectorAll("[data-part]")].map((part) => [part.dataset.part, part]));
const box = (element) => element.getBoundingClientRect();
const FOCUSABLE = "a, button";
const nameOf = (element) => element.getAttribute("href") ?? element.value;

function replace(part, fresh) {
  const focused = part.contains(document.activeElement) && document.activeElement;
  const alike = () => [...part.querySelectorAll(FOCUSABLE)].filter((element) => nameOf(element) === nameOf(focused));
  const place = focused ? alike().indexOf(focused) : -1;
  part.replaceChildren(...fresh.childNodes);
  if (!focused) return;
  part.tabIndex = -1;
  (alike()[place] ?? part).focus({ preventScroll: true });
}

live?.addEventListener("htmx:beforeRequest", (event) => document.hidden && event.preventDefault());
document.addEventListener("visibilitychange", () => live && !document.hidden && htmx.trigger(live, "wake"));

live?.addEventListener("htmx:afterRequest", ({ detail }) => {
  if (!detail.successful) return;
  const fresh = partsOf(new DOMParser().parseFromString(detail.xhr.response, "text/html"));
  const shown = partsOf(document);
  // The page has other parts now, as after a project's first sheet.
  if (String([...fresh.keys()]) !== String([...shown.keys()])) return location.reload();
  // Parts above may grow or shrink. The browser would make up for that, but not when its own mark is replaced.
  const inView = [...shown.values()].filter((part) => box(part).bottom > 0 && box(part).top < innerHeight);
  const mark = scrollY > 0 && (inView.find((part) => part.contains(document.activeElement)) ?? inView.at(-1));
  const top = mark && box(mark).top;
  for (const [name, part] of shown) {
    if (part.innerHTML !== fresh.get(name).innerHTML) replace(part, fresh.get(name));
  }
  if (mark) scrollBy({ top: box(mark).top - top, behavior: "instant" });
});
