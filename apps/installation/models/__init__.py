from apps.installation.models.records import Finding, Record

__all__ = ["Finding", "Record"]
