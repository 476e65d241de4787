// Placing one sheet's anchors on a plan. The server works out rows and layouts, and every click is saved at once.

import { maps } from "./map.js";

const [view] = maps;
const form = document.querySelector("[data-placing]");
const { pins: route, plan, sheet, failed, placed: placedMark } = form.dataset;
const { tool, anchor, first, last, reference, mirrored, undo, lift } = form.elements;
const part = (name) => form.querySelector(`[data-part="${name}"]`);

let anchors = [];
let firstClick = null;
// Each entry puts the pins back as they were before one change.
const earlier = [];
// Clicks are saved one after another, so that quick ones are neither lost nor given to the same anchor.
let queue = Promise.resolve();
const inTurn = (work) => (queue = queue.then(work).catch(complain));

function complain(error) {
  Object.assign(part("error"), { hidden: false, textContent: error.message });
}

async function ask(path, body) {
  const headers = { "Content-Type": "application/json", "X-CSRFToken": form.elements.csrfmiddlewaretoken.value };
  const request = body && { method: "POST", headers, body: JSON.stringify({ plan: Number(plan), ...body }) };
  const response = await fetch(route + path, request).catch(() => null);
  const answer = await response?.json().catch(() => null);
  if (!response?.ok || !answer) throw new Error(answer?.detail ?? failed);
  // A schematic's places are not places on this plan.
  return answer.pins.map((pin) => (answer.plan ? pin : { ...pin, x: null, y: null }));
}

async function save(path, body, { undoable = true } = {}) {
  const before = new Map(anchors.map((pin) => [pin.anchor, pin]));
  anchors = await ask(path, body);
  const moved = anchors.flatMap(({ anchor, x, y }) => {
    const was = before.get(anchor);
    return was && (was.x !== x || was.y !== y) ? [{ anchor, x: was.x, y: was.y }] : [];
  });
  if (undoable && moved.length) earlier.push(moved);
  part("error").hidden = true;
  await view.refresh();
  list();
}

// Fill the lists of anchors, and go on to the first that has no pin.
function list() {
  const waiting = anchors.filter((pin) => pin.x === null);
  const now = anchors.findIndex((pin) => pin.anchor === Number(anchor.value));
  const next = anchors.slice(Math.max(now, 0)).find((pin) => pin.x === null) ?? waiting[0];
  const choices = [
    [anchor, next?.anchor ?? ""],
    [first, (waiting[0] ?? anchors[0])?.anchor],
    [last, (waiting.at(-1) ?? anchors.at(-1))?.anchor],
  ];
  for (const [select, value] of choices) {
    const options = anchors.map((pin) => new Option(pin.x === null ? pin.label : `${pin.label} (${placedMark})`, pin.anchor));
    select.replaceChildren(...(select === anchor ? [new Option("–", "")] : []), ...options);
    select.value = value;
  }
  part("count").textContent = `${anchors.length - waiting.length} / ${anchors.length}`;
  show();
}

function show() {
  const chosen = anchors.find((pin) => pin.anchor === Number(anchor.value));
  for (const panel of form.querySelectorAll("[data-tool]")) panel.hidden = panel.dataset.tool !== tool.value;
  for (const hint of form.querySelectorAll("[data-click]")) hint.hidden = (hint.dataset.click === "2") !== Boolean(firstClick);
  undo.disabled = !earlier.length;
  lift.disabled = !chosen || chosen.x === null;
  view.layer.chosen = tool.value === "single" && chosen ? chosen.anchor : null;
  view.layer.guide = firstClick && { from: firstClick, to: firstClick };
  view.layer.redraw();
}

function rowOfAnchors() {
  const [from, to] = [first.selectedIndex, last.selectedIndex];
  const row = anchors.slice(Math.min(from, to), Math.max(from, to) + 1).map((pin) => pin.anchor);
  return from > to ? row.reverse() : row;
}

async function click(point) {
  if (tool.value === "single") {
    const pin = view.layer.nearest(point, true);
    if (pin?.sheet === Number(sheet) && pin.anchor !== Number(anchor.value)) anchor.value = pin.anchor;
    else if (anchor.value) await save("", { pins: [{ anchor: Number(anchor.value), ...point }] });
    return show();
  }
  const start = firstClick;
  firstClick = start ? null : point;
  show();
  if (!start) return;
  if (tool.value === "row") await save("row/", { anchors: rowOfAnchors(), start, end: point });
  else await save("layout/", { centre: start, anchor: Number(reference.value), at: point, mirrored: mirrored.checked });
}

function startAgain() {
  firstClick = null;
  show();
}

view.tool = {
  click: (point) => inTurn(() => click(point)),
  move(point) {
    if (!view.layer.guide) return;
    view.layer.guide.to = point;
    view.layer.redraw();
  },
};
view.layer.focus = Number(sheet);
view.view.classList.add("is-placing");

form.addEventListener("change", startAgain);
document.addEventListener("keydown", ({ key }) => key === "Escape" && startAgain());
lift.addEventListener("click", () => inTurn(() => save("", { pins: [{ anchor: Number(anchor.value), x: null, y: null }] })));
undo.addEventListener("click", () =>
  inTurn(async () => {
    if (!earlier.length) return;
    await save("", { pins: earlier.at(-1) }, { undoable: false });
    earlier.pop();
    show();
  }),
);
inTurn(async () => {
  anchors = await ask("");
  list();
});
