from django.db import migrations


class Migration(migrations.Migration):
    dependencies = [("api", "0001_initial"), ("traffic", "0001_initial")]

    operations = [
        migrations.SeparateDatabaseAndState(
            state_operations=[
                migrations.DeleteModel("Delivery"),
                migrations.DeleteModel("Exchange"),
            ]
        ),
    ]
