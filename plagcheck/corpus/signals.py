"""What other indexes can listen for."""

from django.dispatch import Signal

# Sent inside the transaction that writes the band rows of `documents`, new or moved.
documents_indexed = Signal()
