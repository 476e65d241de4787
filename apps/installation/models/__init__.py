from apps.installation.models.records import Attachment, Finding, Record

__all__ = ["Attachment", "Finding", "Record"]
