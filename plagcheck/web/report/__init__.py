"""The report's pages and forms, reached with a session or a link."""
