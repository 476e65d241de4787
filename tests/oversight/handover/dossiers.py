"""Making dossiers, reading them, and forging them."""

import hashlib
import json
from io import BytesIO
from zipfile import ZIP_DEFLATED, ZipFile

from django.core.files.uploadedfile import SimpleUploadedFile

from apps.installation.photos import store_photo
from apps.oversight.handover.checking import verify
from apps.oversight.handover.services import write_dossier
from apps.projects.checklist import ITEMS
from apps.projects.services import submittals
from tests.installation.pictures import picture
from tests.quality import work

CHAIN = "data/chain.jsonl"
PDF = b"%PDF-1.4\n%%EOF\n"


def photo(site, colour="red"):
    return store_photo(project=site.project, content=picture((640, 480), colour), by=site.installer)


def finish(site, count=3, **sheet):
    """A sheet whose anchors are installed, tested and accepted."""
    anchors = work.installed(site, count, **sheet)
    work.pass_all(site)
    assert work.accept(site, anchors) == {}
    return anchors


def settle_submittals(site, name="approval.pdf"):
    first, *others = ITEMS.values()
    submittals.attach_file(project=site.project, item=first, by=site.supervisor, file=SimpleUploadedFile(name, PDF))
    submittals.review(project=site.project, item=first, by=site.engineer, status="approved")
    for item in others:
        submittals.review(project=site.project, item=item, by=site.engineer, status="not-needed", note="Not used here")


def made(site, sheets=(), language="en"):
    file = BytesIO()
    write_dossier(file, project=site.project, sheets=sheets, language=language, progress=lambda *_: None)
    return Dossier(file.getvalue())


def sha256(content):
    return hashlib.sha256(content).hexdigest()


def digest_of(previous, link):
    """The rule in docs/handover.md, written out again."""
    content = link.get("content")
    hashed = link.get("content_sha256") or sha256(json.dumps(content, sort_keys=True, separators=(",", ":")).encode())
    return sha256(f"{previous}:{(content or link).get('anchor') or ''}:{hashed}".encode())


class Dossier:
    def __init__(self, content):
        self.content = content
        with ZipFile(BytesIO(content)) as archive:
            self.files = {name: archive.read(name) for name in archive.namelist()}
        self.manifest = json.loads(self.files["manifest.json"])

    @property
    def open_items(self):
        return {item["code"]: item["count"] for item in self.manifest["open_items"]}

    def named(self, start):
        return [name for name in self.files if name.startswith(start)]

    def rows(self, name):
        return [json.loads(line) for line in self.files[name].splitlines()]

    def write(self, name, rows):
        self.files[name] = b"".join(json.dumps(row).encode() + b"\n" for row in rows)

    def rechain(self, links):
        """Make every digest anew, and the head wherever it is given."""
        head, old = "", self.manifest["chain"]
        for position, link in enumerate(links, 1):
            head = digest_of(head, link)
            link |= {"position": position, "digest": head}
        self.write(CHAIN, links)
        self.manifest["chain"] = {"length": len(links), "head": head}
        marks = (f"{chain['length']}:{chain['head']}".encode() for chain in (old, self.manifest["chain"]))
        self.files["dossier.pdf"] = self.files["dossier.pdf"].replace(*marks)

    def packed(self, *, relist=False):
        """With `relist`, the manifest is rewritten to match the files."""
        files = {name: content for name, content in self.files.items() if name != "manifest.json"}
        if relist:
            self.manifest["files"] = {name: {"size": len(file), "sha256": sha256(file)} for name, file in files.items()}
        with ZipFile(packed := BytesIO(), "w", ZIP_DEFLATED, compresslevel=1) as archive:
            for name, content in (files | {"manifest.json": json.dumps(self.manifest)}).items():
                archive.writestr(name, content)
        return packed

    def problems(self, *, relist=False, **given):
        return verify(self.packed(relist=relist), **given).problems
