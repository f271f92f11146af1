from django.urls import path

from plagcheck.lms.lti import deep_linking, login, notices, pages, registration

urlpatterns = [
    path("jwks", registration.keys, name="lti-keys"),
    path("canvas.json", registration.canvas_configuration, name="lti-canvas"),
    path("register/<secret>", registration.register, name="lti-register"),
    path("login", login.login, name="lti-login"),
    path("launch", login.launch, name="lti-launch"),
    path("attach", deep_linking.attach, name="lti-attach"),
    path("notices", notices.receive, name="lti-notices"),
    path("visit/<secret>", pages.assignment, name="lti-assignment"),
    path("visit/<secret>/settings", pages.settings, name="lti-assignment-settings"),
    path("visit/<secret>/boilerplate", pages.boilerplate, name="lti-boilerplate"),
    path("visit/<secret>/reports/<uuid:id>", pages.report, name="lti-report"),
]
