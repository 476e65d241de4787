"""A whole installation in one ZIP file, which does not depend on the database or the storage that it came from."""

FORMAT = "holdfast-backup-1"
MANIFEST = "manifest.json"
SECRET_KEY = "secret-key"
TABLES = "tables/"
FILES = "files/"
