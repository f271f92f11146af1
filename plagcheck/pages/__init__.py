"""What the web pages, the API and the LMS pages share: addresses, forms, lists, the report."""
