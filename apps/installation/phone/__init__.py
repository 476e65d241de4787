"""The server's side of the phone app: its shell, its sync, and the outbox files that it saves."""
