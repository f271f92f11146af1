import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("courses", "0004_certain_authors"), ("reviews", "0004_link_language")]

    operations = [
        migrations.AddField(
            model_name="comment",
            name="author",
            field=models.ForeignKey(
                blank=True,
                help_text="Whose paper it was when this answer was written.",
                null=True,
                on_delete=django.db.models.deletion.SET_NULL,
                related_name="+",
                to="courses.author",
            ),
        ),
        migrations.RunSQL(
            "UPDATE reviews_comment SET author_id = paper.author_id"
            " FROM courses_submission AS paper"
            " WHERE paper.id = submission_id AND parent_id IS NOT NULL",
            migrations.RunSQL.noop,
        ),
    ]
