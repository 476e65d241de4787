// The bars that the test programme has drawn.
import { holesById } from "../store/holes.js";
import { now, projectOf, state } from "../store/state.js";
import { h } from "../ui/dom.js";
import { badge, empty, hint, row } from "../ui/parts.js";
import { clock, roundedUp } from "../ui/times.js";
import { gettext } from "../ui/words.js";
import { startRecord } from "./record.js";

const justTested = (hole) =>
  [...hole.unsent, ...hole.records.filter((record) => record.unjudged)].some((record) => record.step === "tested");

function testRow(hole) {
  const sheet = state.sheets.get(hole.sheet);
  const from =
    hole.state === "curing" && hole.cureDueAt && clock(roundedUp(hole.cureDueAt), projectOf(sheet).zone, now());
  return row(
    () => startRecord(sheet, "tested", [hole]),
    h("strong", null, `${hole.label} · ${sheet.name}`),
    h("span.hint", null, [sheet.title, sheet.location].filter(Boolean).join(" · ")),
    h("span.hint", null, state.account.testsDue[hole.id].why),
    h("span.badges", null, badge(hole.state), from && h("b", null, gettext("Not before {time}", { time: from }))),
  );
}

export function testsScreen() {
  const holes = holesById(Object.keys(state.account.testsDue).map(Number)).filter((hole) => !justTested(hole));
  const isDue = (hole) => state.account.testsDue[hole.id].due && hole.state !== "curing";
  const list = (title, some) =>
    some.length > 0 && h("section.stack", null, h("h2.group", null, title), h("div.rows", null, some.map(testRow)));
  return {
    title: gettext("Proof tests"),
    body: [
      list(gettext("To test now"), holes.filter(isDue)),
      list(
        gettext("Drawn, still curing"),
        holes.filter((hole) => !isDue(hole)),
      ),
      !holes.length && empty("test", gettext("No tests are due. Bars are drawn once their block is installed.")),
      hint(gettext("For an extra test, pick the bar on its sheet and tap More.")),
    ],
  };
}
