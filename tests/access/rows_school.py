from tests.access.table import ADMINISTRATOR, SIGNED_IN, Row

ROWS = [
    Row("GET", "/school", ADMINISTRATOR),
    Row("POST", "/school", ADMINISTRATOR, {"time_zone": "Europe/Berlin"}),
    Row("POST", "/account", SIGNED_IN, {"time_zone": "Europe/Berlin"}),
]
