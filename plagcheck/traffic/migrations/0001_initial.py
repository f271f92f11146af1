import uuid

import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    """Takes over two tables that the API's first migration makes."""

    dependencies = [
        ("api", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.SeparateDatabaseAndState(
            state_operations=[
                migrations.CreateModel(
                    name="Exchange",
                    fields=[
                        (
                            "id",
                            models.BigAutoField(
                                auto_created=True,
                                primary_key=True,
                                serialize=False,
                                verbose_name="ID",
                            ),
                        ),
                        ("door", models.CharField(max_length=20)),
                        ("method", models.CharField(max_length=10)),
                        ("path", models.CharField(max_length=255)),
                        ("status", models.SmallIntegerField(help_text="0 if no answer came.")),
                        ("error", models.CharField(blank=True, max_length=255)),
                        ("created_at", models.DateTimeField(default=django.utils.timezone.now)),
                        (
                            "user",
                            models.ForeignKey(
                                blank=True,
                                db_constraint=False,
                                null=True,
                                on_delete=django.db.models.deletion.SET_NULL,
                                related_name="+",
                                to=settings.AUTH_USER_MODEL,
                            ),
                        ),
                    ],
                    options={"db_table": "api_exchange"},
                ),
                migrations.CreateModel(
                    name="Delivery",
                    fields=[
                        (
                            "id",
                            models.UUIDField(
                                default=uuid.uuid4,
                                editable=False,
                                primary_key=True,
                                serialize=False,
                            ),
                        ),
                        ("channel", models.CharField(max_length=20)),
                        (
                            "target",
                            models.CharField(
                                help_text="The channel's id for the receiver.", max_length=64
                            ),
                        ),
                        ("url", models.CharField(max_length=2000)),
                        ("event", models.CharField(max_length=60)),
                        ("body", models.TextField()),
                        (
                            "status",
                            models.CharField(
                                choices=[
                                    ("pending", "Waiting"),
                                    ("delivered", "Delivered"),
                                    ("failed", "Failed"),
                                ],
                                default="pending",
                                max_length=10,
                            ),
                        ),
                        (
                            "attempts",
                            models.JSONField(
                                default=list, help_text="Each has `at`, `status` and `error`."
                            ),
                        ),
                        (
                            "failures",
                            models.SmallIntegerField(
                                default=0, help_text="Since it was recorded or replayed."
                            ),
                        ),
                        ("due_at", models.DateTimeField(default=django.utils.timezone.now)),
                        (
                            "holds_until",
                            models.DateTimeField(
                                blank=True,
                                help_text="Until when its receiver is left in peace.",
                                null=True,
                            ),
                        ),
                        (
                            "created_at",
                            models.DateTimeField(db_index=True, default=django.utils.timezone.now),
                        ),
                        (
                            "submission",
                            models.ForeignKey(
                                blank=True,
                                null=True,
                                on_delete=django.db.models.deletion.CASCADE,
                                related_name="+",
                                to="courses.submission",
                            ),
                        ),
                    ],
                    options={
                        "db_table": "api_delivery",
                        "verbose_name_plural": "deliveries",
                        "indexes": [
                            models.Index(
                                fields=["target", "status", "due_at"],
                                name="api_deliver_target_ce453f_idx",
                            )
                        ],
                    },
                ),
            ]
        ),
        migrations.RenameField("exchange", "door", "protocol"),
    ]
