"""The package as it is installed, away from the checkout."""

import re
import sys
from pathlib import Path

import pytest
import requests

from tests.common.pdf import pdf_text
from tests.services import Process, answering, free_port

pytestmark = pytest.mark.process


def test_the_installed_wheel_serves_the_demo_with_its_templates_styles_and_languages(holdfast, stack, tmp_path):
    installed, port = tmp_path / "installed", free_port()
    holdfast.python("-m", "hatchling", "build", "--target", "wheel", "--directory", tmp_path)
    [wheel] = tmp_path.glob("holdfast-*.whl")
    holdfast.python("-m", "pip", "install", "--no-index", "--no-deps", "--no-compile", "--target", installed, wheel)
    assert {path.name for path in installed.iterdir() if path.suffix != ".dist-info"} == {"apps", "bin", "config"}

    command = [sys.executable, installed / "bin/holdfast", "serve", "--demo", "--port", port]
    server = stack.enter_context(Process(command, cwd=tmp_path, env=holdfast.env | {"PYTHONPATH": str(installed)}))
    server.url = f"http://127.0.0.1:{port}"
    answering(server)
    browser = requests.Session()
    browser.trust_env = False

    def get(path, **headers):
        answer = browser.get(server.url + path, headers=headers, allow_redirects=False)
        assert answer.status_code == 200, path
        return answer

    assert "Hasło" in get("/sign-in/", **{"Accept-Language": "pl"}).text
    password = re.search(r"^  installer +(\S+)$", server.output, re.MULTILINE)[1]
    form = {"username": "installer", "password": password, "csrfmiddlewaretoken": browser.cookies["csrftoken"]}
    assert browser.post(f"{server.url}/sign-in/", form, allow_redirects=False).status_code == 302

    for page in ["/projects/DEMO/", "/field/"]:
        files = re.findall(r'(?:href|src)="(/[^"]+\.(?:css|js))[?"]', get(page).text)
        assert {Path(file).suffix for file in files} == {".css", ".js"}
        assert all(get(file).content for file in files)
    sheet = get("/api/v1/sheets/").json()["results"][0]
    assert sheet["title"] in pdf_text(get(f"/api/v1/sheets/{sheet['id']}/pdf/").content)
    assert "Traceback" not in server.output
