"""People who use a running installation over HTTP, as phones and other programs do."""

import hashlib
import io
import json
import random
import threading
import time
import uuid
from contextlib import contextmanager, suppress
from datetime import UTC, datetime, timedelta

import requests
from PIL import Image

from tests.services import PATIENCE_S

# HIT-RE 500 at 20 °C (STO 36554501-023-2010, table 5.4).
CURE = timedelta(hours=12)
MINUTES_AFTER_INJECTION = {"drilled": -20, "cleaned": -10, "injected": 0, "set": 1}


def seed(holdfast, *sheet_sizes):
    return Crew(**json.loads(holdfast.python("-m", "tests.operations.seed", *sheet_sizes).stdout))


def photo(side_px, number=0):
    """Noise, which JPEG cannot shrink. Gives its route and its bytes."""
    stream = io.BytesIO()
    Image.frombytes("L", (side_px, side_px), random.Random(number).randbytes(side_px**2)).save(stream, "JPEG")
    return f"projects/SITE/photos/{hashlib.sha256(stream.getvalue()).hexdigest()}/", stream.getvalue()


class Crew:
    def __init__(self, tokens, sheets, steps):
        self.tokens, self.sheets, self.steps = tokens, sheets, steps

    def call(self, server, method, route, role="installer", **options):
        headers = {"Authorization": f"Token {self.tokens[role]}"}
        if "data" in options:
            headers["Content-Type"] = "image/jpeg"
        url = route if route.startswith("http") else f"{server.url}/api/v1/{route}"
        verify = getattr(server, "certificate", True)
        return requests.request(method, url, headers=headers, timeout=PATIENCE_S, verify=verify, **options)

    def rows(self, server, route, role="installer"):
        found = []
        while route:
            page = self.call(server, "GET", route, role).json()
            found, route = found + page["results"], page["next"]
        return found

    def installation(self, anchors, cured_in_s=-60):
        injected_at = datetime.now(UTC) - CURE + timedelta(seconds=cured_in_s)
        return [
            {
                "id": str(uuid.uuid4()),
                "anchor": anchor,
                "step": step,
                "at": (injected_at + timedelta(minutes=minutes)).isoformat(),
                "data": self.steps[step],
            }
            for anchor in anchors
            for step, minutes in MINUTES_AFTER_INJECTION.items()
        ]

    def post(self, server, records, role="installer"):
        batch = {"sent_at": datetime.now(UTC).isoformat(), "records": records}
        return self.call(server, "POST", "records/", role, json=batch)

    def send(self, server, records, role="installer"):
        answer = self.post(server, records, role)
        answer.raise_for_status()
        return [result["status"] for result in answer.json()["results"]]

    def told(self, server, anchors, role="installer"):
        """These anchors, once for each time that this person's inbox says they have cured."""
        inbox = self.rows(server, "notifications/?kind=cure-complete", role)
        return sorted(anchor for message in inbox for anchor in message["anchors"] if anchor in anchors)

    @contextmanager
    def syncing(self, servers, anchors, *, to_the_end=True):
        """A phone for each server, sending an anchor at a time until it is acknowledged. Gives the ids that were."""
        acknowledged, deadline = [], time.monotonic() + 2 * PATIENCE_S

        def phone(server, share):
            for anchor in share:
                records, statuses = self.installation([anchor]), set()
                while not (statuses and statuses <= {"stored", "duplicate"}) and time.monotonic() < deadline:
                    with suppress(requests.RequestException):
                        statuses = set(self.send(server, records))
                    time.sleep(0.02)
                if statuses:
                    acknowledged.extend(record["id"] for record in records)

        phones = [threading.Thread(target=phone, args=[s, anchors[i :: len(servers)]]) for i, s in enumerate(servers)]
        for thread in phones:
            thread.start()
        try:
            yield acknowledged
            for thread in phones if to_the_end else []:
                thread.join()
        finally:
            deadline = 0
            for thread in phones:
                thread.join()
