from tests.access.table import ADMINISTRATOR, NOBODY, REVIEWERS, SIGNED_IN, Row

ROWS = [
    Row("GET", "/school", ADMINISTRATOR),
    Row("POST", "/school", ADMINISTRATOR, {"time_zone": "Europe/Berlin"}),
    Row("POST", "/school/sign-in", ADMINISTRATOR),
    # Until a provider is named. tests/accounts tries them with one.
    Row("GET", "/sign-in/school", NOBODY),
    Row("GET", "/sign-in/school/return", NOBODY),
    Row("POST", "/account", SIGNED_IN, {"time_zone": "Europe/Berlin"}),
    Row("GET", "/api/v1/assignments/{assignment.id}/attendance", REVIEWERS, token=True),
    Row("GET", "/api/v1/courses/{course.id}/members/{author.id}/decisions", REVIEWERS, token=True),
]
