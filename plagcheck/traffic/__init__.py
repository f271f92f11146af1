"""What passes to and from other systems: the HTTP client, deliveries and the log of calls."""
