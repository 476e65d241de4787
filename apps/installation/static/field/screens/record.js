// One step, recorded once for many holes. Any hole can be given values of its own.
import { draft, setDraft } from "../store/drafts.js";
import { entriesOf, holesById, warningsFor } from "../store/holes.js";
import { projectOf } from "../store/state.js";
import { answers, hasErrors } from "../ui/answers.js";
import { asks } from "../ui/asks.js";
import { doNotLoad, workingTime } from "../ui/countdowns.js";
import { h } from "../ui/dom.js";
import { fields, showFirstError } from "../ui/fields.js";
import { icon } from "../ui/icons.js";
import { labels, stepName } from "../ui/names.js";
import { button, card, hint, toast, warningList } from "../ui/parts.js";
import { photosReady, photoStrip } from "../ui/photo-strip.js";
import { questionsFor, reasonQuestion } from "../ui/questions.js";
import { back, go, route } from "../ui/router.js";
import { save } from "../ui/saving.js";
import { gettext, ngettext } from "../ui/words.js";

const REPEATABLE = ["drilled", "counterbored", "cleaned", "torqued"];
const keyOf = (sheet, step) => `form/${sheet.code}/${step}`;

/** Open the form, or go back to the draft that was left for the same holes. `corrects` is the record to correct. */
export function startRecord(sheet, step, holes, { corrects = null, up = route().path } = {}) {
  const ids = holes.map((hole) => hole.id);
  const left = draft(keyOf(sheet, step));
  // A temperature typed earlier is no reading of now.
  const same = left?.ids.join() === ids.join() && left.corrects === corrects?.id && step !== "temperature";
  const fresh = {
    ids,
    corrects: corrects?.id,
    typed: (!corrects && draft(`carried/${step}`)) || {},
    own: {},
    photos: corrects?.data.photos ?? [],
  };
  setDraft(keyOf(sheet, step), { ...(same ? left : fresh), up, editing: null, showErrors: false });
  go(`record/${sheet.code}/${step}`);
}

/** Everything that follows from the draft: for each hole its answers, and the record that it corrects. */
function reading(sheet, step) {
  const form = draft(keyOf(sheet, step));
  const holes = holesById(form?.ids ?? []);
  if (!holes.length) return null;
  const original = form.corrects && entriesOf(holes[0]).find((entry) => entry.id === form.corrects);
  const questions = [...questionsFor(step, sheet.spec), ...(original ? [reasonQuestion()] : [])];
  const shared = answers(questions, form.typed, original?.data);
  const of = (hole) => (form.own[hole.id] ? answers(questions, { ...form.typed, ...form.own[hole.id] }) : shared);
  return { form, holes, original, questions, shared, of };
}

function factOf(step, hole, { form, original, questions, of }) {
  const { reason, ...data } = of(hole).data;
  const kept = Object.entries(original?.data ?? {}).filter(
    ([name]) => name !== "photos" && !questions.some((asked) => asked.name === name),
  );
  const again =
    !original && REPEATABLE.includes(step) && entriesOf(hole).some((entry) => entry.stands && entry.step === step);
  return {
    anchor: hole,
    step,
    data: {
      ...Object.fromEntries(kept),
      ...data,
      confirmed: of(hole).confirmed,
      ...(again && { again }),
      ...(form.photos.length && { photos: form.photos }),
    },
    ...(original && { corrects: original.id, reason }),
  };
}

async function submit(sheet, step) {
  await photosReady();
  const now = reading(sheet, step);
  if (!now) return;
  const { form, holes, questions, shared, of } = now;
  const wrong = holes.find((hole) => hasErrors(of(hole)));
  if (wrong) {
    setDraft(keyOf(sheet, step), {
      ...form,
      showErrors: true,
      editing: form.own[wrong.id] && !hasErrors(shared) ? wrong.id : null,
    });
    return showFirstError();
  }
  if (step === "noted" && !form.photos.length && holes.some((hole) => !of(hole).data.note))
    return toast(gettext("Type a note or add a photo."), "bad");
  const carried = Object.fromEntries(
    questions.filter((asked) => asked.carries).map(({ name }) => [name, shared.texts[name]]),
  );
  const drafts = { [keyOf(sheet, step)]: undefined, [`carried/${step}`]: carried };
  if (
    await save(
      sheet,
      holes.map((hole) => factOf(step, hole, now)),
      drafts,
    )
  )
    back(form.up);
}

function exceptions(holes, form, update) {
  const chip = (hole) => {
    const onclick = () => (update({ editing: hole.id }), scrollTo(0, 0));
    return h("button.chip", { type: "button", "aria-pressed": hole.id in form.own, onclick }, hole.label);
  };
  return card(
    gettext("Does one hole differ?"),
    hint(gettext("Tap it to give it values of its own.")),
    h("div.chips", null, holes.map(chip)),
  );
}

export function recordScreen(sheet, step) {
  const now = reading(sheet, step);
  if (!now) return { redirect: `sheet/${sheet.code}` };
  const { form, holes, original, questions, shared, of } = now;
  const project = projectOf(sheet);
  const latest = () => draft(keyOf(sheet, step));
  const update = (changes) => setDraft(keyOf(sheet, step), { ...latest(), ...changes });
  const editing = holes.find((hole) => hole.id === form.editing);
  const change = (name, value) => {
    const { typed, own } = latest();
    update(
      editing
        ? { own: { ...own, [editing.id]: { ...own[editing.id], [name]: value } } }
        : { typed: { ...typed, [name]: value } },
    );
  };
  const inputs = fields(questions, {
    ...(editing ? of(editing) : shared),
    change,
    showErrors: form.showErrors,
    tools: project.tools,
  });
  const shown = editing ? [editing] : holes;
  const pairs = shown.flatMap((hole) =>
    warningsFor(hole, step, of(hole).data, original && { at: original.likely, saved: true }).map((warning) => [
      hole,
      warning,
    ]),
  );
  const screen = { title: stepName(step), subtitle: `${sheet.name} · ${labels(shown, 2)}`, up: form.up };

  if (editing) {
    const { [editing.id]: _, ...others } = form.own;
    return {
      ...screen,
      body: [
        asks(step, sheet.spec),
        h("section.card.own", { key: editing.id }, h("h2", null, gettext("Only for {label}", editing)), inputs),
      ],
      bar: [
        warningList(pairs),
        h(
          "div.pair",
          null,
          button("plain", gettext("Same as the rest"), () => update({ own: others, editing: null })),
          button("primary", gettext("Done"), () => update({ editing: null })),
        ),
      ],
    };
  }
  const label = original
    ? gettext("Save the correction")
    : ngettext("Save for {count} hole", "Save for {count} holes", holes.length);
  return {
    ...screen,
    body: [
      step === "set" && !original && workingTime(holes, project.zone),
      ["torqued", "tested"].includes(step) && !original && h("div.stack", null, doNotLoad(holes, project.zone)),
      asks(step, sheet.spec),
      card(
        original ? gettext("What was really done") : questions.length > 1 && gettext("What was done"),
        inputs,
        photoStrip(form.photos, sheet.project, (edit) => update({ photos: edit(latest().photos) })),
      ),
      holes.length > 1 && questions.length > 1 && step !== "temperature" && exceptions(holes, form, update),
    ],
    bar: [
      warningList(pairs, holes.length),
      button("primary", [icon("check"), label], () => submit(sheet, step), { key: "save" }),
    ],
  };
}
