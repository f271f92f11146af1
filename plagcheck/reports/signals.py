"""What the API and the LMS code can listen for."""

from django.dispatch import Signal

# Sent inside the transaction that makes the change, so a receiver's rows commit with it.
# Arguments: `submission`, and `event`, which is "done", "changed" or "failed".
report_event = Signal()
