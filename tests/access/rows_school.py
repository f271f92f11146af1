from tests.access.table import ADMINISTRATOR, REVIEWERS, SIGNED_IN, Row

ROWS = [
    Row("GET", "/school", ADMINISTRATOR),
    Row("POST", "/school", ADMINISTRATOR, {"time_zone": "Europe/Berlin"}),
    Row("POST", "/account", SIGNED_IN, {"time_zone": "Europe/Berlin"}),
    Row("GET", "/api/v1/assignments/{assignment.id}/attendance", REVIEWERS, token=True),
    Row("GET", "/api/v1/courses/{course.id}/members/{author.id}/decisions", REVIEWERS, token=True),
]
