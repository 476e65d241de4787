from django.dispatch import Signal

# Sent under the lock of `project`, with the ids of the `anchors` that began or ceased to wait for their lot.
waits_changed = Signal()
