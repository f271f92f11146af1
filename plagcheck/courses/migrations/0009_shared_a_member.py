from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("courses", "0008_reworded")]

    operations = [
        migrations.AddField(
            model_name="author",
            name="shared_a_member",
            field=models.ManyToManyField(blank=True, editable=False, to="courses.author"),
        ),
    ]
