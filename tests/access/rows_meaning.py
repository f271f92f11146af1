from tests.access.table import ADMINISTRATOR, Row

ROWS = [
    Row("GET", "/school/meaning", ADMINISTRATOR),
    Row("POST", "/school/meaning", ADMINISTRATOR, {"turn": "off"}),
]
