from django.dispatch import Signal

# Sent with `sheet`, inside the transaction, after it gains a revision or anchors, or has anchors withdrawn.
# If nothing changed but that some anchors were added, `only` may give their ids.
sheet_changed = Signal()
