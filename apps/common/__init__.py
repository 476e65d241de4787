"""Small helpers that several apps need. Nothing here knows of projects or anchors."""
