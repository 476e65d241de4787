"""Reads. Those that take a project or a lot trust the caller to have found it through `visible_projects`."""
