// Which of an anchor's records stand, and when each was done. It follows apps/engine/site/judge/history.py.

const SKEW_MS = 60_000;

export const stepsOf = (spec) =>
  spec.head
    ? ["drilled", "counterbored", "cleaned", "injected", "set", "torqued", "grouted", "fireproofed"]
    : ["drilled", "cleaned", "injected", "set"];

/** Bounds on the server's clock. The phone's may have been wrong when the record was made, or be wrong now. */
function timeOf(record, offsetMs) {
  const at = Date.parse(record.at);
  const current = record.offset_s === undefined ? offsetMs : record.offset_s * 1000;
  const then = record.data.clock_offset_s === undefined ? current : record.data.clock_offset_s * 1000;
  const arrived = Date.parse(record.received_at) || Infinity;
  return {
    // Within this margin an offset is as likely a slow link, and must not reorder one phone's records.
    order: at + (Math.abs(current) > SKEW_MS ? current : 0),
    likely: Math.min(arrived, at + Math.min(then, current)),
    earliest: Math.min(arrived, at + Math.min(0, then, current)),
    latest: Math.min(arrived, at + Math.max(0, then, current)),
  };
}

/** Every record with its time and whether it `stands`, oldest first. A correction has the time of its original. */
export function history(records, offsetMs) {
  const byId = new Map(records.map((record) => [record.id, record]));
  const original = (record, depth = 0) =>
    byId.has(record.corrects) && depth < records.length ? original(byId.get(record.corrects), depth + 1) : record;
  const corrected = new Set(records.map((record) => record.corrects));
  const redo = records.flatMap(
    ({ step, data }) => (step === "decided" && data.decision === "repair" && data.redo) || [],
  );
  const redone = new Set(redo.filter((id) => byId.has(id)).map((id) => original(byId.get(id)).id));
  const entries = [...byId.values()]
    .map((record) => ({
      ...record,
      ...timeOf(original(record), offsetMs),
      stands: !corrected.has(record.id) && !redone.has(original(record).id),
    }))
    .sort((a, b) => a.order - b.order);

  // A step done again takes the place of the earlier ones, but nothing in a hole can be mended once it is filled.
  const filled = entries.findIndex((entry) => entry.stands && entry.step === "injected");
  const open = entries.slice(0, filled < 0 ? undefined : filled);
  open.forEach((entry, place) => {
    if (!entry.stands || !entry.data.again) return;
    for (const earlier of open.slice(0, place)) {
      if (earlier.stands && earlier.step === entry.step) Object.assign(earlier, { stands: false, doneOver: true });
    }
  });
  return entries;
}

export const ofStep = (entries, step) => entries.filter((entry) => entry.stands && entry.step === step);

/** A hole that was drilled again after its cleaning must be cleaned again. */
export function stepsDone(spec, entries) {
  const last = (step) => entries.findLastIndex((entry) => entry.stands && entry.step === step);
  const dirty = last("injected") < 0 && last("cleaned") < Math.max(last("drilled"), last("counterbored"));
  return stepsOf(spec).filter((step) => last(step) >= 0 && !(step === "cleaned" && dirty));
}
