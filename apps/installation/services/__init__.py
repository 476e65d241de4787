from apps.installation.services.appending import append_records
from apps.installation.services.storing import Outcome, store_records

__all__ = ["Outcome", "append_records", "store_records"]
