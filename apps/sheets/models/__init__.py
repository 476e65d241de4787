from apps.sheets.models.anchors import Anchor, State
from apps.sheets.models.plans import Plan
from apps.sheets.models.sheets import Revision, Sheet

__all__ = ["Anchor", "Plan", "Revision", "Sheet", "State"]
