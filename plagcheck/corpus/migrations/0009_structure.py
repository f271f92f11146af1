from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("corpus", "0008_document_url"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.AddField(
            model_name="document",
            name="structure",
            field=models.JSONField(
                blank=True,
                help_text="The text's spans with roles. Null until they are read.",
                null=True,
            ),
        ),
        migrations.AddIndex(
            model_name="document",
            index=models.Index(
                condition=models.Q(("structure__isnull", True)),
                fields=["id"],
                name="document_unstructured",
            ),
        ),
    ]
