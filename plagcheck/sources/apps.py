from importlib import import_module

from django.apps import AppConfig


class SourcesConfig(AppConfig):
    name = "plagcheck.sources"

    def ready(self) -> None:
        # Pages say what will be searched, so every process must know of the search.
        import_module("plagcheck.sources.tasks")
