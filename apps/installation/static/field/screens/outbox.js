// What has not reached the server, why, and the way out when it cannot.
import { sync } from "../link/sync.js";
import { outboxFiles } from "../store/outbox-file.js";
import { discard, markRefused } from "../store/outbox.js";
import { changed, now, state } from "../store/state.js";
import { h } from "../ui/dom.js";
import { icon } from "../ui/icons.js";
import { stepName } from "../ui/names.js";
import { button, card, empty, hint, line, notice, toast } from "../ui/parts.js";
import { clock } from "../ui/times.js";
import { gettext, ngettext } from "../ui/words.js";
import { age } from "./frame.js";

const LISTED = 20;
const inFiles = new Set();

function linkNotice() {
  const { syncedAt } = state.account;
  const last =
    syncedAt && line(gettext("Last sync: {time}", { time: clock(syncedAt, state.account.projects[0]?.zone, now()) }));
  const safe = line(gettext("Your records are safe on this phone. Keep the app open when you have a signal."));
  return {
    good: notice("good", "check", gettext("Connected"), last),
    none: notice("warn", "warning", gettext("No connection to the server"), safe, last),
    trouble: notice("warn", "warning", gettext("The server is not taking everything"), safe, last),
    "signed-out": notice(
      "warn",
      "warning",
      gettext("You are signed out"),
      line(gettext("Records wait here until their author signs in.")),
      last,
    ),
  }[state.link];
}

async function saveAsFile(entries) {
  try {
    for (const file of await outboxFiles(entries)) {
      Object.assign(document.createElement("a"), { href: URL.createObjectURL(file), download: file.name }).click();
    }
    for (const entry of entries) inFiles.add(entry.id);
    changed();
  } catch {
    toast(gettext("The file could not be made. Try again."), "bad");
  }
}

function refusedPart(refused) {
  const again = () => markRefused(new Map(refused.map((entry) => [entry.id, undefined]))).then(sync);
  const drop = () =>
    confirm(gettext("Remove the refused records from this phone? They will then be only in the file.")) &&
    discard(refused);
  const item = (entry) =>
    h(
      "li",
      null,
      h("b", null, entry.record ? `${entry.place} · ${stepName(entry.record.step)}` : gettext("Photo")),
      line(entry.refused),
    );
  return [
    notice(
      "bad",
      "warning",
      ngettext("The server refused {count} item", "The server refused {count} items", refused.length),
      h("ul.refused", null, refused.slice(0, LISTED).map(item)),
    ),
    h(
      "div.pair",
      null,
      button("plain", gettext("Try again"), again),
      refused.every((entry) => inFiles.has(entry.id)) && button("plain", gettext("Remove"), drop),
    ),
  ];
}

function outboxCard(entries) {
  const [{ author, project }] = entries;
  const own = author.id === state.account.user?.id;
  const records = entries.filter((entry) => entry.record).length;
  const refused = entries.filter((entry) => entry.refused);
  const counts = [
    ngettext("{count} record", "{count} records", records),
    ngettext("{count} photo", "{count} photos", entries.length - records),
  ];
  return card(
    `${author.name} · ${project}`,
    h("p.large", null, counts.join(", ")),
    hint(gettext("The oldest has waited {age}.", { age: age(entries) })),
    !own && line(gettext("They are sent when {name} signs in on this phone.", author)),
    own && refused.length > 0 && h("div.stack", null, refusedPart(refused)),
    button("plain", [icon("save"), gettext("Save as a file")], () => saveAsFile(entries)),
  );
}

export function outboxScreen() {
  const groups = new Map();
  for (const entry of state.outbox) {
    const key = `${entry.author.id}/${entry.project}`;
    groups
      .set(key, groups.get(key) ?? [])
      .get(key)
      .push(entry);
  }
  return {
    title: gettext("Outbox"),
    up: history.state?.from ?? "",
    body: [
      linkNotice(),
      h("div.stack", null, [...groups.values()].map(outboxCard)),
      groups.size
        ? hint(
            gettext(
              "If they will not go, save them as a file and give it to your supervisor. They also stay here, and none is ever stored twice.",
            ),
          )
        : empty("check", gettext("Everything recorded on this phone has reached the server.")),
    ],
    bar: [button("primary", [icon("send"), state.syncing ? gettext("Sending…") : gettext("Send now")], sync)],
  };
}
