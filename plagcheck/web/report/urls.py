from django.urls import path

from plagcheck.pages.report import evidence
from plagcheck.pages.report.opening import ReportPart, by_link, by_session
from plagcheck.web.report import commenting, history, reviewing, views

_PARTS: list[tuple[str, ReportPart, str]] = [
    ("", views.report, "report"),
    ("/original", views.original, "original"),
    ("/evidence", evidence.evidence, "evidence"),
    ("/sources/<uuid:source>", views.source, "report-source"),
    ("/sources/<uuid:source>/measures", views.measures, "report-measures"),
    ("/decide", reviewing.decide, "decide"),
    ("/exclude", reviewing.exclude, "exclude"),
    ("/restore", reviewing.restore, "restore"),
    ("/comments", commenting.comment, "comment"),
    ("/comments/<uuid:comment>/share", commenting.share, "share-comment"),
    ("/comments/<uuid:comment>/withdraw", commenting.withdraw, "withdraw-comment"),
    ("/comments/<uuid:comment>/answer", commenting.answer, "answer-comment"),
]

urlpatterns = [
    *(
        path(f"submissions/<uuid:id>{part}", by_session(view), name=name)
        for part, view, name in _PARTS
    ),
    *(
        path(f"shared/<slug:secret>{part}", by_link(view), name=f"shared-{name}")
        for part, view, name in _PARTS
    ),
    path("assignments/<uuid:id>/history", history.history, name="assignment-history"),
]
