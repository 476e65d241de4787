"""Engineering in plain Python: no Django, clock, network or database."""
