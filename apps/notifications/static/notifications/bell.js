// Keeps the bell's count fresh, and shows each message that arrives while a page is open.

const POLL_MS = 10_000;
const MOST_TOASTS = 3;

const bell = document.querySelector(".bell");
const toasts = document.querySelector(".bell-toasts");
let newest = Number(bell.dataset.newest);

async function ask(path) {
  const answer = await fetch(`/api/v1/notifications/${path}`, { signal: AbortSignal.timeout(POLL_MS) });
  if (!answer.ok) throw new Error(answer.status);
  return answer.json();
}

function show(message) {
  const toast = toasts.querySelector("template").content.firstElementChild.cloneNode(true);
  const link = toast.querySelector("a");
  link.href = `/inbox/${message.id}/`;
  link.textContent = `${message.project}: ${message.title}`;
  toast.querySelector("p").textContent = message.body;
  toast.querySelector("button").addEventListener("click", () => toast.remove());
  toasts.prepend(toast);
  [...toasts.querySelectorAll(".toast")].slice(MOST_TOASTS).forEach((old) => old.remove());
}

async function refresh() {
  if (document.hidden) return;
  const summary = await ask("unread/");
  const count = bell.querySelector(".bell-count");
  count.textContent = summary.unread > 99 ? "99+" : summary.unread;
  count.hidden = !summary.unread;
  if (summary.newest <= newest) return;
  const { results } = await ask(`?unread=true&page_size=${MOST_TOASTS}`);
  for (const message of results.reverse()) {
    if (message.id > newest) show(message);
    newest = Math.max(newest, message.id);
  }
}

// A failed poll changes nothing, and the next one tries again.
const poll = () => refresh().catch(() => {});
setInterval(poll, POLL_MS);
document.addEventListener("visibilitychange", poll);
