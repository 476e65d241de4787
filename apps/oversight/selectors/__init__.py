"""What the dashboard and the anchor pages read."""
