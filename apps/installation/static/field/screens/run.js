// Injecting and setting, bar by bar. One tap closes a bar and opens the next, so each record has its true time.
import { another, cartridgeData, cartridgeFor, cartridgeKey, holesLeft, takesSeveral } from "../store/cartridge.js";
import { draft, setDraft } from "../store/drafts.js";
import { holesById, warningsFor } from "../store/holes.js";
import { projectOf } from "../store/state.js";
import { answers, hasErrors } from "../ui/answers.js";
import { asks } from "../ui/asks.js";
import { awaitsItsBar, doNotLoad, workingTime } from "../ui/countdowns.js";
import { h } from "../ui/dom.js";
import { fields, showFirstError } from "../ui/fields.js";
import { button, card, hint, line, notice, warningList } from "../ui/parts.js";
import { baseQuestions, questionsFor, specifiedVolume, volumeQuestion } from "../ui/questions.js";
import { back, replace } from "../ui/router.js";
import { save } from "../ui/saving.js";
import { monthText } from "../ui/typing.js";
import { gettext, ngettext } from "../ui/words.js";
import { baseIsFresh, openMortar, runKey } from "./mortar.js";
import { pick } from "./picking.js";
import { startRecord } from "./record.js";

function situation(sheet) {
  const run = draft(runKey(sheet));
  const cartridge = cartridgeFor(sheet);
  if (!run?.baseAt || !cartridge) return null;
  const holes = holesById(run.ids);
  const volume = answers([volumeQuestion(sheet.spec)], run.volume ?? {});
  const volumeMl = volume.data.volume_ml || specifiedVolume(sheet.spec);
  return {
    run,
    cartridge,
    holes,
    volume,
    volumeMl,
    base: answers(baseQuestions(sheet.spec), run.typed),
    open: holes.filter(awaitsItsBar),
    ahead: holes.filter((hole) => hole.next && !hole.done.includes("injected")),
    left: takesSeveral(cartridge, volumeMl) ? 1 : holesLeft(cartridge, volumeMl),
  };
}

function injection({ base, volume, volumeMl }, cartridge) {
  const confirmed = [...base.confirmed, ...volume.confirmed, ...cartridge.confirmed];
  return { ...cartridgeData(cartridge, volumeMl), ...base.data, ...volume.data, confirmed };
}

function soundSetting(sheet) {
  const { data, confirmed } = answers(questionsFor("set", sheet.spec), {});
  return { ...data, confirmed };
}

/** Set the first `set` open holes, and inject the next `inject`, from a `fresh` cartridge if asked. */
async function advance(sheet, { set = 0, inject = 0, fresh = false }) {
  const now = situation(sheet);
  if (inject && hasErrors(now.volume)) return showFirstError();
  const cartridge = fresh ? another(now.cartridge) : now.cartridge;
  const facts = [
    ...now.open.slice(0, set).map((anchor) => ({ anchor, step: "set", data: soundSetting(sheet) })),
    ...now.ahead.slice(0, inject).map((anchor) => ({ anchor, step: "injected", data: injection(now, cartridge) })),
  ].map((fact) => ({ ...fact, id: crypto.randomUUID() }));
  const last = {
    records: facts.map(({ id, anchor, step }) => ({ id, anchor: anchor.id, step })),
    cartridge: now.cartridge,
  };
  await save(sheet, facts, {
    [cartridgeKey(sheet)]: { ...cartridge, usedMl: cartridge.usedMl + inject * now.volumeMl },
    [runKey(sheet)]: { ...now.run, volume: inject ? {} : now.run.volume, last },
  });
}

function undo(sheet) {
  const { run, cartridge } = situation(sheet);
  const reason = gettext("Tapped by mistake");
  const facts = run.last.records.map(({ id, anchor, step }) => ({
    anchor: holesById([anchor])[0],
    step: "voided",
    data: { step },
    corrects: id,
    reason,
  }));
  const sameBatch = cartridge.label.batch === run.last.cartridge.label.batch;
  return save(sheet, facts, {
    [cartridgeKey(sheet)]: sameBatch ? run.last.cartridge : cartridge,
    [runKey(sheet)]: { ...run, last: null },
  });
}

function mainButton(sheet, { run, open, ahead, left }) {
  const act = (title, detail, onclick) =>
    button("primary.huge", [h("span", null, title), detail && h("small", null, detail)], onclick, { id: "advance" });
  const values = { label: open[0]?.label, next: ahead[0]?.label };
  if (open.length) {
    const inject = open.length === 1 && ahead.length && left && baseIsFresh(run) ? 1 : 0;
    return act(gettext("{label} is set", values), inject > 0 && gettext("and I inject {next} now", values), () =>
      advance(sheet, { set: 1, inject }),
    );
  }
  if (!ahead.length)
    return act(gettext("Back to the sheet"), null, () => (pick(sheet, []), back(`sheet/${sheet.code}`)));
  if (!baseIsFresh(run)) return act(gettext("Measure the concrete again"), null, () => openMortar(sheet, replace));
  const detail = !left && gettext("from a new cartridge, same batch");
  return act(gettext("I inject {next} now", values), detail, () => advance(sheet, { inject: 1, fresh: !left }));
}

function cartridgeCard(sheet, now) {
  const { cartridge, left, volumeMl, open, ahead } = now;
  const found = warningsFor(ahead[0], "injected", injection(now, cartridge), { drawnMl: cartridge.usedMl + volumeMl });
  const overdrawn = found.filter(({ code }) => code === "cartridge-overdrawn");
  const several = takesSeveral(cartridge, volumeMl);
  const size = cartridge.label.cartridge_ml;
  return card(
    gettext("Batch {batch}, expires {month}", {
      batch: cartridge.label.batch,
      month: monthText(cartridge.label.expires),
    }),
    !several &&
      h("progress", {
        max: size,
        value: Math.max(0, size - cartridge.usedMl),
        "aria-label": gettext("Mortar left in the cartridge"),
      }),
    hint(
      several
        ? gettext("Each hole takes more than one cartridge.")
        : ngettext("It should fill {count} more hole.", "It should fill {count} more holes.", left),
    ),
    h(
      "div.pair",
      null,
      button("plain", gettext("New cartridge"), () => setDraft(cartridgeKey(sheet), another(cartridge))),
      button("plain", gettext("Another batch"), () => openMortar(sheet, replace, { blank: true })),
    ),
    !left &&
      !open.length &&
      button("plain", gettext("It still has mortar: inject from it"), () => advance(sheet, { inject: 1 })),
    !left && !open.length && warningList(overdrawn.map((warning) => [ahead[0], warning])),
  );
}

function otherSettings(sheet, { open, ahead }) {
  return [
    open.length > 0 && hint(gettext("Set means: mark flush, mortar overflowed, no spring back and no air.")),
    open.length > 0 &&
      h(
        "div.pair",
        null,
        button("plain", gettext("Not set well"), () => startRecord(sheet, "set", open.slice(0, 1))),
        open.length > 1
          ? button("plain", gettext("All {count} are set", { count: open.length }), () =>
              advance(sheet, { set: open.length }),
            )
          : ahead.length > 0 && button("plain", gettext("Set, then pause"), () => advance(sheet, { set: 1 })),
      ),
  ];
}

function otherInjections(sheet, now) {
  const { run, open, ahead, left, volume } = now;
  const together = Math.min(left, ahead.length);
  const change = (name, value) => setDraft(runKey(sheet), { ...run, volume: { [name]: value } });
  return [
    ahead.length > 0 && cartridgeCard(sheet, now),
    ahead.length > 0 && card(null, fields([volumeQuestion(sheet.spec)], { ...volume, change, showErrors: true })),
    !open.length &&
      together > 1 &&
      baseIsFresh(run) &&
      button("plain", gettext("Inject the next {count} together", { count: together }), () =>
        advance(sheet, { inject: together }),
      ),
  ];
}

export function runScreen(sheet) {
  const now = situation(sheet);
  if (!now) return { redirect: `sheet/${sheet.code}` };
  const { cartridge, holes, open, ahead, left, volumeMl } = now;
  const { zone } = projectOf(sheet);
  const done = holes.filter((hole) => hole.done.includes("set"));
  const pairs = [
    ...open
      .slice(0, 1)
      .flatMap((hole) => warningsFor(hole, "set", soundSetting(sheet)).map((warning) => [hole, warning])),
    ...ahead
      .slice(0, 1)
      .flatMap((hole) => warningsFor(hole, "injected", injection(now, cartridge)).map((warning) => [hole, warning])),
  ];
  const newMixer =
    ahead.length > 0 && (!cartridge.usedMl || (!left && !open.length) || takesSeveral(cartridge, volumeMl));
  const mixerTitle = left ? gettext("New mixer") : gettext("The cartridge should be empty");
  return {
    title: gettext("{done} of {all} set", { done: done.length, all: holes.length }),
    subtitle: `${sheet.name} · ${sheet.title}`,
    up: `sheet/${sheet.code}`,
    body: [
      newMixer &&
        notice(
          "warn",
          "injected",
          mixerTitle,
          line(gettext("Discard the first strokes of each new mixer, until the colour is even.")),
        ),
      ahead.length > 0 ? asks("injected", sheet.spec) : open.length > 0 && asks("set", sheet.spec),
      otherSettings(sheet, now),
      doNotLoad(done, zone),
      otherInjections(sheet, now),
      now.run.last && button("plain", gettext("Undo the last tap"), () => undo(sheet)),
    ],
    bar: [warningList(pairs, Infinity), workingTime(open, zone), mainButton(sheet, now)],
  };
}
