from django.dispatch import Signal

# Sent inside the transaction when a register changes what earlier records mean, so that their anchors are judged
# again. It gives `project` and one of `user` (training), `equipment` (calibration) or `batch` (quarantine).
register_changed = Signal()
