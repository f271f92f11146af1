"""Sources that nobody uploaded: searched for on the web, or added to the library by address."""
