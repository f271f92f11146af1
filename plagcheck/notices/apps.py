from django.apps import AppConfig
from django.db.models.signals import post_delete


class NoticesConfig(AppConfig):
    name = "plagcheck.notices"

    def ready(self) -> None:
        from plagcheck.notices import telling
        from plagcheck.notices.models import Notice
        from plagcheck.reports.signals import report_event
        from plagcheck.reviews.feedback import comment_shared

        report_event.connect(telling.report_changed)
        comment_shared.connect(telling.comment_shared)
        post_delete.connect(telling.notice_deleted, Notice)
