"""The embedded Postgres and Valkey, the worker and the web server, and their supervision."""
