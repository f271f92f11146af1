from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("corpus", "0006_narrow_document_bands")]

    operations = [
        migrations.RenameField("document", "circle", "scope"),
        migrations.RenameField("passageband", "circle", "scope"),
        # Postgres carries a column's new name into keys and indexes. Django has to be told.
        migrations.SeparateDatabaseAndState(
            state_operations=[
                migrations.AlterField(
                    "passageband",
                    "pk",
                    models.CompositePrimaryKey(
                        "key",
                        "scope",
                        "document_id",
                        blank=True,
                        editable=False,
                        primary_key=True,
                        serialize=False,
                    ),
                ),
                migrations.RemoveIndex("document", "corpus_docu_circle_6c7f07_idx"),
                migrations.AddIndex(
                    "document",
                    models.Index(fields=["scope", "id"], name="corpus_docu_circle_6c7f07_idx"),
                ),
            ]
        ),
    ]
