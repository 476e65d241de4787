"""Each forgery is named, also when the forger has rewritten the manifest."""

import json
from io import BytesIO

import pytest

from apps.oversight.handover.checking import Unreadable, verify
from tests.oversight.handover.dossiers import CHAIN, sha256


def find(links, **facts):
    return next(link for link in links if facts.items() <= link.get("content", {}).items())


def name_of(link):
    content = link["content"]
    return f"link {link['position']} (the {content['step']} record {content['id']} of anchor {content['anchor']})"


def withhold(link):
    content = link.pop("content")
    text = json.dumps(content, sort_keys=True, separators=(",", ":"))
    link |= {"anchor": content.get("anchor"), "content_sha256": sha256(text.encode())}


def test_a_dossier_is_intact_as_made_and_when_packed_again(whole):
    assert verify(BytesIO(whole.content), head=whole.manifest["chain"]["head"], sha256=sha256(whole.content)).intact
    assert whole.problems(relist=True) == []


def test_files_that_are_altered_removed_or_added_are_named(whole):
    [photo, _] = whole.named("files/photos/")
    whole.files["dossier.xlsx"] += b" "
    whole.files["files/extra.pdf"] = b"more"
    del whole.files[photo]
    assert sorted(whole.problems()) == ["Added: files/extra.pdf", "Altered: dossier.xlsx", f"Removed: {photo}"]


def test_each_altered_removed_or_added_link_is_named_once(whole):
    links = whole.rows(CHAIN)
    altered, removed, copied = find(links, step="drilled"), find(links, step="decided"), find(links, step="injected")
    altered["content"]["data"]["depth_mm"] += 10
    links.remove(removed)
    added = {**copied, "content": copied["content"] | {"id": "forged"}}
    links.insert(links.index(copied) + 1, added)
    whole.write(CHAIN, links)
    assert whole.problems(relist=True) == [
        f"Altered: {name_of(altered)} does not match its digest, or the link before it was made anew",
        f"Added or moved: {name_of(added)} stands after link {copied['position']}",
        f"Removed: link {removed['position']}",
    ]


def test_a_chain_that_is_cut_short_differs_from_the_manifest_and_then_from_the_pdf(whole):
    *links, last = whole.rows(CHAIN)
    whole.write(CHAIN, links)
    assert whole.problems(relist=True) == [f"Removed: link {last['position']}"]
    whole.manifest["chain"] = {"length": len(links), "head": links[-1]["digest"]}
    assert whole.problems() == ["Altered: dossier.pdf and manifest.json do not give the same head of the chain"]


def test_a_chain_made_anew_shows_only_against_an_independent_source(whole, part):
    head, links = whole.manifest["chain"]["head"], whole.rows(CHAIN)
    altered = find(links, step="cleaned")
    altered["content"]["data"]["brushes"] = 4
    removed = find(links, action="submittal-reviewed")
    links.remove(removed)
    whole.rechain(links)
    assert whole.problems(relist=True) == []
    assert whole.problems(head=head)[0].startswith("Altered: no link of the chain has the head that you gave")
    assert whole.problems(sha256=sha256(whole.content))[0].startswith("Altered: the ZIP file's SHA-256")
    assert whole.problems(earlier=BytesIO(part.content))[1:] == [
        f"Altered: {name_of(altered)} differs from link {altered['position']} of the earlier dossier",
        f"Removed: link {removed['position']} of the earlier dossier",
    ]


def test_an_earlier_head_covers_the_links_up_to_it(whole, part):
    report = verify(BytesIO(whole.content), head=part.manifest["chain"]["head"], earlier=BytesIO(part.content))
    assert report.intact
    # The one later link is the audit entry of the earlier dossier, with that file's hash.
    assert "but not the 1 after them" in report.notes[0]
    assert whole.rows(CHAIN)[-1]["content"]["data"]["sha256"] == sha256(part.content)


def test_an_earlier_dossier_that_is_not_intact_is_no_witness(whole, part):
    part.files["dossier.xlsx"] = b""
    with pytest.raises(Unreadable, match="The earlier dossier is not intact"):
        whole.problems(earlier=part.packed())


@pytest.mark.parametrize("sample", ["whole", "part"])
def test_a_record_of_its_own_anchors_cannot_be_withheld(whole, part, sample):
    dossier = whole if sample == "whole" else part
    links = dossier.rows(CHAIN)
    withhold(link := find(links, step="cleaned"))
    dossier.write(CHAIN, links)
    place = link["position"]
    assert dossier.problems(relist=True) == [f"Removed: the content of link {place}, which belongs in this dossier"]
    link["anchor"] = 10**6
    dossier.write(CHAIN, links)
    assert dossier.problems(relist=True)[0].startswith(f"Altered: link {place} does not match")


@pytest.mark.parametrize("folder", ["files/photos/", "files/submittals/"])
def test_an_original_cannot_be_swapped(whole, folder):
    name = whole.named(folder)[0]
    whole.files[name] = b"another"
    swapped, gone = whole.problems(relist=True)
    assert swapped == f"Altered or added: {name} is not a file that the chain names"
    assert gone.startswith("Removed or altered: ")


@pytest.mark.parametrize(
    ("table", "change", "problem"),
    [
        ("revisions", lambda row: row["spec"].update(depth_mm=300), "Altered: revision 1 of sheet 1 is not as it was"),
        ("calculations", lambda row: row["case"].update(cover_mm=500), "Altered: calculation "),
        ("draws", lambda row: row.update(seed="0" * 32), "Altered or added: the draw from block 1 of lot 1"),
        ("anchors", lambda row: row.update(acceptance=None), "Altered: anchor "),
        ("anchors", lambda row: row.update(label="B9"), "Removed: the anchor A1 of sheet 1"),
    ],
)
def test_the_data_must_agree_with_the_chain(whole, table, change, problem):
    rows = whole.rows(f"data/{table}.jsonl")
    change(rows[0])
    whole.write(f"data/{table}.jsonl", rows)
    assert whole.problems(relist=True)[0].startswith(problem)


def test_a_draw_must_follow_from_its_seed_even_in_a_sound_chain(whole):
    links, draws = whole.rows(CHAIN), whole.rows("data/draws.jsonl")
    link = find(links, action="bars-drawn")
    [draw] = link["content"]["data"]["draws"]
    draws[0]["anchor"] = draw["anchor"] = next(bar for bar in draw["candidates"] if bar != draw["anchor"])
    whole.write("data/draws.jsonl", draws)
    whole.rechain(links)
    [problem] = whole.problems(relist=True)
    assert problem.startswith(f"Altered: a draw of link {link['position']} ")
    assert problem.endswith("does not follow from its seed")
