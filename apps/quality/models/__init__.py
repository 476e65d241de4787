from apps.quality.models.defects import Defect
from apps.quality.models.lots import Block, Draw, Lot, Member, Order, ProgrammeChoice

__all__ = ["Block", "Defect", "Draw", "Lot", "Member", "Order", "ProgrammeChoice"]
