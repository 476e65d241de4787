from django.dispatch import Signal

# Sent with `project` and `changes`, a list of `judging.Change`, under the project's lock after anchors were judged.
anchors_judged = Signal()
