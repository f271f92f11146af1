from django.db import migrations


class Migration(migrations.Migration):
    dependencies = [("jobs", "0002_setbacks_and_runs")]

    operations = [migrations.RenameField("job", "setbacks", "interruptions")]
