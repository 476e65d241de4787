import json
import re
from io import BytesIO

import polib
import pytest
from babel.messages.extract import extract_from_file
from PIL import Image

from apps.installation.phone import shell

SCRIPTS = sorted(shell.FOLDER.rglob("*.js"))


def test_the_app_asks_for_a_sign_in_and_comes_back_to_the_scanned_sheet(client, db):
    assert client.get("/field/?sheet=K7MXA&rev=2").url == "/sign-in/?next=/field/%3Fsheet%3DK7MXA%26rev%3D2"


def test_the_page_is_the_same_for_everyone(client, site):
    assert site.client(site.installer).get("/field/").content == client.get("/field/shell/").content


def test_all_that_the_service_worker_keeps_is_served_without_a_sign_in(client, db):
    first_line = client.get("/field/sw.js").text.splitlines()[0]
    files = json.loads(first_line.removeprefix("const RELEASE = ").removesuffix(";"))["files"]
    assert set(re.findall(r'"(/static/[^"]+)"', shell.page())) <= set(files)
    assert {path: client.get(path).status_code for path in files} == dict.fromkeys(files, 200)


def test_the_manifest_has_the_icons_that_make_the_app_installable(client, db):
    manifest = client.get("/field/app.webmanifest").json()
    sizes = [Image.open(BytesIO(client.get(icon["src"]).content)).size for icon in manifest["icons"]]
    assert (manifest["start_url"], manifest["display"], sizes) == ("/field/", "standalone", [(192, 192), (512, 512)])


def test_the_catalogue_is_served_and_a_change_to_it_is_a_new_release(client, db, settings, tmp_path):
    before = shell.release()["version"]
    catalogue = polib.POFile()
    catalogue.metadata = {
        "Content-Type": "text/plain; charset=UTF-8",
        "Plural-Forms": "nplurals=3; plural=n==1 ? 0 : n%10>=2 && n%10<=4 && (n%100<10 || n%100>=20) ? 1 : 2;",
    }
    forms = ["{count} wóz", "{count} wozy", "{count} wozów"]
    catalogue.append(
        polib.POEntry(msgid="{count} cart", msgid_plural="{count} carts", msgstr_plural=dict(enumerate(forms)))
    )
    (folder := tmp_path / "pl" / "LC_MESSAGES").mkdir(parents=True)
    catalogue.save_as_mofile(str(folder / "djangojs.mo"))
    settings.LOCALE_PATHS = [tmp_path]
    assert client.get("/field/words/pl.json").json()["{count} cart"] == forms
    assert shell.release()["version"] != before
    assert client.get("/field/words/de.json").status_code == 404


@pytest.mark.parametrize("script", SCRIPTS, ids=lambda script: script.name)
def test_babel_finds_every_marked_string(script):
    marked = re.findall(r'gettext\(\s*"((?:[^"\\]|\\.)*)"', script.read_text(encoding="utf-8"))
    found = [text if isinstance(text, str) else text[0] for _, text, *_ in extract_from_file("javascript", script)]
    assert found == marked
