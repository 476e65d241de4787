"""The files that make the app start with no signal. None of them holds anything about a person or a project."""

import hashlib
from functools import cache
from io import BytesIO
from pathlib import Path
from typing import Any

from django.conf import settings
from django.template.loader import render_to_string
from django.templatetags.static import static
from django.urls import reverse
from django.utils.translation.trans_real import DjangoTranslation
from django.views.i18n import JavaScriptCatalog
from PIL import Image, ImageDraw

FOLDER = Path(__file__).resolve().parent.parent / "static" / "field"
WORKER = FOLDER / "service-worker.js"
ICON_SIZES_PX = (192, 512)
INK, AMBER = "#14233a", "#f5a524"


def _files() -> dict[str, Path]:
    paths = sorted(path for path in FOLDER.rglob("*.*") if path != WORKER)
    return {static(f"field/{path.relative_to(FOLDER).as_posix()}"): path for path in paths}


def page() -> str:
    modules = [url for url in _files() if url.endswith(".js")]
    return render_to_string("installation/field.html", {"modules": modules})


def words(language: str) -> dict[str, Any]:
    """The app's translations, by English text. A plural has a list of forms."""
    catalogue = JavaScriptCatalog()
    catalogue.translation = DjangoTranslation(language, domain="djangojs")
    return catalogue.get_catalog()


def release() -> dict[str, Any]:
    """What the service worker must keep, under a version that changes whenever any of it does."""
    files, languages = _files(), [code for code, _ in settings.LANGUAGES]
    digest = hashlib.sha256(repr([page(), *map(words, languages)]).encode())
    for path in [*files.values(), WORKER]:
        digest.update(path.read_bytes())
    return {
        "version": digest.hexdigest()[:12],
        "files": [
            *files,
            *(reverse("installation:words", args=[code]) for code in languages),
            reverse("installation:icon", args=[ICON_SIZES_PX[0]]),
            static("common/logo.svg"),
        ],
    }


def manifest() -> dict[str, Any]:
    home = reverse("installation:field")
    icons = [
        {"src": reverse("installation:icon", args=[size]), "sizes": f"{size}x{size}", "purpose": "any maskable"}
        for size in ICON_SIZES_PX
    ]
    return {
        "id": home,
        "name": "Holdfast",
        "short_name": "Holdfast",
        "start_url": home,
        # The sign-in page must open inside the installed app, which on iOS has cookies of its own.
        "scope": "/",
        "display": "standalone",
        "theme_color": INK,
        "background_color": "#ffffff",
        "icons": [{**icon, "type": "image/png"} for icon in icons],
    }


@cache
def icon(size_px: int) -> bytes:
    """The logo as a PNG, with the margin that a launcher may cut away."""
    unit = 12
    image = Image.new("RGB", (84 * unit, 84 * unit), AMBER)
    pen = ImageDraw.Draw(image)

    def box(*corners: float) -> list[float]:
        return [(value + 10) * unit for value in corners]

    pen.rounded_rectangle(box(12, 28, 52, 58), 7 * unit, INK, corners=(False, False, True, True))
    pen.rounded_rectangle(box(23, 10, 41, 55), 9 * unit, AMBER)
    pen.rounded_rectangle(box(28, 6, 36, 49), 4 * unit, INK)
    for y in (18, 26, 34, 42):
        pen.line(box(26, y, 38, y - 4), AMBER, 2 * unit)
    png = BytesIO()
    image.resize((size_px, size_px), Image.Resampling.LANCZOS).quantize(16).save(png, "PNG", optimize=True)
    return png.getvalue()
