from apps.sheets.models.anchors import Anchor, State
from apps.sheets.models.sheets import Revision, Sheet

__all__ = ["Anchor", "Revision", "Sheet", "State"]
