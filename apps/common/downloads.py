import re

from django.utils.http import content_disposition_header


def disposition(name: str, extension: str, *, attachment: bool = True) -> str:
    """A Content-Disposition header, for a name that may hold whatever a user typed."""
    plain = " ".join(re.sub(r"[^\w ()+,.-]", " ", name).split())[:100].strip(" .") or "holdfast"
    return content_disposition_header(attachment, f"{plain}.{extension}") or ""
