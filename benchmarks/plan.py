"""A plan with 5,000 pins in real Chromium, against Leaflet's own markers on the same map.

    python -m benchmarks.plan

It needs Chromium on the PATH. Frames are timed while the map pans and zooms with every pin in view, the worst case.
A frame's CPU time is that of the page's main thread, which other work on the machine does not inflate.
"""

import os
import shutil
import statistics
import tempfile
import threading
import time
from collections.abc import Callable
from io import BytesIO
from typing import Any

from PIL import Image, ImageDraw
from playwright.sync_api import sync_playwright

PINS, PER_ROW, FRAMES = 5000, 100, 120
WIDTH_PX, HEIGHT_PX = 4700, 3300
BAR = {
    "kind": "anchorage",
    "source": "sto-023",
    "mortar": "hit-re-500",
    "concrete": "C25/30",
    "diameter_mm": 16,
    "cover_mm": 80,
}
SHOW = """async (pins) => {
  [window.view] = (await import("/static/sheets/map.js")).maps;
  window.nextFrame = () => new Promise(requestAnimationFrame);
  const icon = L.divIcon({ iconSize: [6, 6] });
  if (pins === "markers") for (const { x, y } of view.layer.pins) L.marker([-y, x], { icon }).addTo(view.map);
  if (pins !== "canvas") view.layer.show([], []);
  await nextFrame();
  await nextFrame();
}"""
PAN = """async (frames) => {
  const [zoom, times] = [view.map.getZoom(), []];
  let before = await nextFrame();
  for (let frame = 0; frame < frames; frame++) {
    view.map.setView([-1650, 2350 + frame], zoom + 0.05 * Math.sin(frame / 5), { animate: false });
    const now = await nextFrame();
    times.push(now - before);
    before = now;
  }
  return times;
}"""
REDRAW = """async (times) => {
  while (times--) {
    view.layer.draw();
    await nextFrame();
  }
}"""


def timed(what: str, work: Callable[[], Any]) -> Any:
    start, cpu = time.perf_counter(), sum(os.times()[:4])
    result = work()
    print(f"{what}: {time.perf_counter() - start:.2f} s, with {sum(os.times()[:4]) - cpu:.2f} s of the server's CPU")
    return result


def drawing() -> bytes:
    image, stream = Image.new("L", (WIDTH_PX, HEIGHT_PX), "white"), BytesIO()
    pen = ImageDraw.Draw(image)
    for inset in range(0, HEIGHT_PX // 2, 150):
        pen.rectangle([inset, inset, WIDTH_PX - inset, HEIGHT_PX - inset], outline="black", width=3)
    image.save(stream, "PNG")
    return stream.getvalue()


def make_plan() -> tuple[str, str]:
    """The plan's address, and a session that may see it."""
    from django.test import Client

    from apps.designs.services import save_design
    from apps.projects.models import Membership, Project, Role, User
    from apps.sheets import services
    from apps.sheets.labels import numbered
    from apps.sheets.models import State

    project = Project.objects.create(code="BENCH", name="Benchmark", time_zone="UTC")
    engineer = User.objects.create_user("engineer")
    Membership.objects.create(project=project, user=engineer, role=Role.ENGINEER)
    calculation = save_design(project=project, engineer=engineer, name="Bars", case=BAR)
    issue = {"calculation": calculation, "engineer": engineer, "title": "Bars", "labels": numbered("A", PINS)}
    sheet = timed(f"Issuing a sheet of {PINS} anchors", lambda: services.issue_sheet(**issue))
    content = drawing()
    plan = timed("Adding the drawing", lambda: services.add_plan(project=project, by=engineer, content=content))
    ids = list(sheet.anchors.order_by("ordinal").values_list("pk", flat=True))
    pins = {pk: (120 + 45 * (place % PER_ROW), 120 + 62 * (place // PER_ROW)) for place, pk in enumerate(ids)}
    timed("Placing them", lambda: services.place_anchors(sheet=sheet, plan=plan, by=engineer, pins=pins))
    # Only the look of the pins matters here, so the states are set without records.
    for place, state in enumerate(states := State.values[:-1]):
        sheet.anchors.filter(pk__in=ids[place :: len(states)]).update(state=state)
    client = Client()
    client.force_login(engineer, backend="django.contrib.auth.backends.ModelBackend")
    return plan.get_absolute_url(), str(client.session.session_key)


def measure(url: str, session: str) -> None:
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium") or shutil.which("google-chrome"))
        page = browser.new_page(viewport={"width": 1366, "height": 900})
        page.context.add_cookies([{"name": "sessionid", "value": session, "url": url.partition("/projects")[0]}])
        page.goto(url)
        timed("Opening the plan", lambda: (page.goto(url), page.wait_for_selector("[data-ready]")))
        tools = page.context.new_cdp_session(page)
        tools.send("Performance.enable", {"timeDomain": "threadTicks"})

        def busy_ms() -> float:
            metrics = tools.send("Performance.getMetrics")["metrics"]
            return 1000 * next(metric["value"] for metric in metrics if metric["name"] == "TaskDuration")

        for pins, frames in (("none", FRAMES), ("canvas", FRAMES), ("markers", FRAMES // 10)):
            page.goto(url)
            page.wait_for_selector("[data-ready]")
            page.evaluate(SHOW, pins)
            before = busy_ms()
            times = page.evaluate(PAN, frames)
            cpu = (busy_ms() - before) / frames
            print(f"Pins: {pins}. A frame takes {statistics.median(times):.1f} ms (median), with {cpu:.1f} ms of CPU")
            if pins == "canvas":
                before = busy_ms()
                page.evaluate(REDRAW, 10)
                print(f"Redrawing every pin when the map rests: {(busy_ms() - before) / 10:.1f} ms of CPU")
        browser.close()


def main() -> None:
    with tempfile.TemporaryDirectory(prefix="holdfast-plan-") as folder:
        os.environ.update(HOLDFAST_DATA=folder, DATABASE_URL="", REDIS_URL="", DJANGO_SETTINGS_MODULE="config.settings")
        from django.core.management import call_command
        from waitress import create_server

        from config.wsgi import application

        call_command("migrate", verbosity=0)
        path, session = make_plan()
        server = create_server(application, host="127.0.0.1", port=0)
        threading.Thread(target=server.run, daemon=True).start()
        measure(f"http://127.0.0.1:{server.effective_port}{path}", session)


if __name__ == "__main__":
    main()
