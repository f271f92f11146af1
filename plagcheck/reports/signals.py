"""What the API and the LMS code can listen for."""

from django.dispatch import Signal

# Sent inside the transaction that makes the change, so a receiver's rows commit with it.
# Arguments: `submissions`, all of one assignment, and `event`: "done", "changed" or "failed".
report_event = Signal()
