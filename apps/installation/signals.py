from django.dispatch import Signal

# Sent with `project` and `changes`, a list of `judging.Change`, under the project's lock after anchors were judged.
anchors_judged = Signal()

# Sent with `project` after `holdfast rebuild` has judged all its anchors, so that what is kept of them is rebuilt too.
project_rebuilt = Signal()
