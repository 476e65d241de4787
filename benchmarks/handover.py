"""Building and verifying the dossier of a large project: python -m benchmarks.handover [ANCHORS]

Each sheet has 50 anchors and a calculation of its own, and each anchor six records. One anchor in 25 has a photo.
Times are CPU time. Exits 1 if the builder's peak memory and its largest typesetter's together pass 1 GB.
"""

import multiprocessing
import os
import resource
import sys
import tempfile
import time
from datetime import timedelta
from io import BytesIO
from pathlib import Path

import django
from django.core.management import call_command
from django.db import connection
from django.utils import timezone
from PIL import Image

PER_SHEET = 50
PEAK_TARGET_MB = 1000


def fill(anchors: int) -> None:
    from apps.installation.photos import store_photo
    from apps.quality.services import accept
    from tests.quality.work import pass_all
    from tests.scene import Site

    call_command("migrate", verbosity=0, skip_checks=True)
    site, at = Site(), timezone.now() - timedelta(days=3)
    for _ in range(anchors // PER_SHEET):
        bars, records = site.anchors(PER_SHEET), []
        for place, bar in enumerate(bars):
            photos = []
            if place % 25 == 0:
                Image.effect_noise((400, 300), 30).resize((1600, 1200)).save(photo := BytesIO(), "JPEG")
                photos = [store_photo(project=site.project, content=photo.getvalue(), by=site.installer).sha256]
            records += site.installation(bar, at, set={"photos": photos})
            records.append(site.draft(bar, "temperature", at + timedelta(hours=4), base_temp_c=20))
        site.send(records)
        pass_all(site)
        accept(project=site.project, supervisor=site.supervisor, anchors=[bar.pk for bar in bars])


def build(path: Path) -> None:
    start = time.process_time()
    call_command("handover", "SITE", path)
    own, children = resource.getrusage(resource.RUSAGE_SELF), resource.getrusage(resource.RUSAGE_CHILDREN)
    print(f"Build: {time.process_time() - start:.0f} s, and {children.ru_utime + children.ru_stime:.0f} s typesetting")
    print(f"Peak: {own.ru_maxrss / 1000:.0f} MB, and {children.ru_maxrss / 1000:.0f} MB typesetting")
    sys.exit((own.ru_maxrss + children.ru_maxrss) / 1000 > PEAK_TARGET_MB)


def check(path: Path) -> None:
    start = time.process_time()
    call_command("verify", path)
    peak_mb = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1000
    print(f"Verify: {time.process_time() - start:.1f} s, peak {peak_mb:.0f} MB")


def main(anchors: int) -> int:
    with tempfile.TemporaryDirectory() as folder:
        os.environ |= {"HOLDFAST_DATA": folder, "DJANGO_SETTINGS_MODULE": "config.settings", "DATABASE_URL": ""}
        django.setup()
        path, failed = Path(folder, "dossier.zip"), False
        # Each in a process of its own, so that each has its own peak.
        for step, argument in ((fill, anchors), (build, path), (check, path)):
            connection.close()
            process = multiprocessing.get_context("fork").Process(target=step, args=[argument])
            process.start()
            process.join()
            failed |= bool(process.exitcode)
        return failed


if __name__ == "__main__":
    sys.exit(main(int(sys.argv[1]) if sys.argv[1:] else 50_000))
