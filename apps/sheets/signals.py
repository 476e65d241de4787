from django.dispatch import Signal

# Sent with `sheet`, inside the transaction, after it gains a revision or anchors, or has anchors withdrawn.
sheet_changed = Signal()
