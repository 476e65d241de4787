from apps.projects.models.evidence import AuditEntry, Link, StoredFile
from apps.projects.models.people import Membership, Project, Role, Token, User
from apps.projects.models.registers import Batch, Calibration, Equipment, Training

__all__ = [
    "AuditEntry",
    "Batch",
    "Calibration",
    "Equipment",
    "Link",
    "Membership",
    "Project",
    "Role",
    "StoredFile",
    "Token",
    "Training",
    "User",
]
