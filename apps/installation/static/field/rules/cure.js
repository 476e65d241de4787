// Working time and cure, looked up in the sheet's table. It follows apps/engine/site/judge/cure.py.
import { MINUTE } from "../ui/times.js";
import { ofStep } from "./history.js";

export const coldest = (table) => Math.min(...table.bands.map((band) => band.from_c));
export const warmest = (table) => Math.max(...table.bands.map((band) => band.to_c));

/** Null outside the table. A printed row holds alone; where bands touch, the shorter working time and longer cure do. */
export function times(table, tempC, wet) {
  const around = table.bands.filter((band) => band.from_c <= tempC && tempC <= band.to_c);
  const rows = around.filter((band) => band.from_c === band.to_c);
  const bands = rows.length ? rows : around;
  if (!bands.length) return null;
  return {
    gelMs: Math.min(...bands.map((band) => band.gel_min)) * MINUTE,
    cureMs: Math.max(...bands.map((band) => band.cure_min)) * MINUTE * (wet ? table.wet_factor : 1),
  };
}

const plain = (name) => name.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");
export const isMortar = (spec, name) => !name || [spec.mortar, spec.mortar_name].map(plain).includes(plain(name));

/** Null before injection. `cureDueAt` is null when the table cannot give an end, which is then the engineer's to give. */
export function deadlines(spec, entries) {
  const injections = ofStep(entries, "injected");
  if (!injections.length) return null;
  const table = spec.cure;
  const [first] = injections;
  const start = Math.max(...injections.map((entry) => entry.latest));
  const wet = injections.some(({ data }) => data.wet || data.standing_water);
  const readings = ofStep(entries, "temperature").filter((entry) => entry.latest >= first.earliest);
  let end = injections.every(({ data }) => isMortar(spec, data.mortar)) ? start : null;
  for (const reading of [...injections, ...readings.sort((a, b) => a.earliest - b.earliest)]) {
    if (end === null || (reading.step === "temperature" && reading.earliest > end)) break;
    const row = times(table, reading.data.base_temp_c, wet);
    end = row && Math.max(end, start + row.cureMs);
  }
  const nearest = ({ data }) => times(table, Math.min(Math.max(data.base_temp_c, coldest(table)), warmest(table)));
  const gelMs = Math.min(...injections.map((entry) => nearest(entry)?.gelMs ?? 0));
  return { gelDueAt: first.likely + gelMs, cureDueAt: end };
}
