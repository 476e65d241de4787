// An outbox as files for a supervisor to import. docs/phone-sync.md gives the format.
import * as db from "./db.js";
import { state } from "./state.js";

// Well inside the server's limits, and small enough to pass from phone to phone.
const RECORDS_PER_FILE = 5000;
const PHOTOS_PER_FILE = 60;

function base64(bytes) {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(reader.result.split(",")[1]);
    reader.onerror = () => reject(reader.error);
    reader.readAsDataURL(new Blob([bytes]));
  });
}

/** The entries are those of one author in one project. */
export async function outboxFiles(entries) {
  const [{ author, project }] = entries;
  const records = entries.filter((entry) => entry.record).map((entry) => entry.record);
  const hashes = entries.filter((entry) => entry.photo).map((entry) => entry.photo);
  const files = [];
  while (records.length || hashes.length) {
    const photos = [];
    for (const sha256 of hashes.splice(0, PHOTOS_PER_FILE)) {
      const bytes = await db.get("files", sha256);
      if (bytes) photos.push({ sha256, data: await base64(bytes) });
    }
    const savedAt = new Date().toISOString();
    const content = {
      format: "holdfast-outbox",
      version: 1,
      project,
      author: { id: author.id, username: author.username },
      device: state.phone.device,
      saved_at: savedAt,
      records: records.splice(0, RECORDS_PER_FILE),
      photos,
    };
    const name = ["outbox", project, author.username, savedAt.slice(0, 16).replace(/\D/g, ""), files.length + 1].join(
      "-",
    );
    files.push(new File([JSON.stringify(content)], `${name}.json`, { type: "application/json" }));
  }
  return files;
}
