"""The handover dossier. docs/handover.md describes what it holds."""
