from apps.installation.models.phones import Phone
from apps.installation.models.records import Attachment, Finding, Record

__all__ = ["Attachment", "Finding", "Phone", "Record"]
