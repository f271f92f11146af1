from importlib import import_module

from django.apps import AppConfig


class MeaningConfig(AppConfig):
    name = "plagcheck.meaning"

    def ready(self) -> None:
        # Any process may index a document, or say what will be searched.
        import_module("plagcheck.meaning.tasks")
