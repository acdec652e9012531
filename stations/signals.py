from django.dispatch import Signal

went_out_of_service = Signal()
"""Inside the write that takes a unit out of service. Sends `actor`, `unit` (code) and `reason`."""
