"""What an installed version offers to programs. `python -m` prints it, to record a release."""

import argparse
import importlib
import inspect
import os
import pkgutil
import re

import django
from django.urls import URLResolver, get_resolver


def routes(patterns=None, prefix=""):
    for entry in get_resolver().url_patterns if patterns is None else patterns:
        path = prefix + re.sub(r"<(\w+:)?\w+>", "<>", str(entry.pattern))
        if not isinstance(entry, URLResolver):
            yield f"route /{path}"
        elif path != "admin/":
            yield from routes(entry.url_patterns, path)


def api():
    from plagcheck.api.root import api

    schema = api.get_openapi_schema()
    for path, methods in schema["paths"].items():
        for method, operation in methods.items():
            yield f"api {method} {path}"
            yield from (f"api {method} {path} {p['name']}" for p in operation.get("parameters", []))
    for name, shape in schema["components"]["schemas"].items():
        yield from (f"field {name}.{field}" for field in shape.get("properties", {}))


def flags():
    from plagcheck.cli.main import COMMANDS

    for name, (module, _) in COMMANDS.items():
        parser = argparse.ArgumentParser()
        importlib.import_module(f"plagcheck.cli.commands.{module}").configure(parser)
        yield from (f"flag {name} {flag}" for flag in re.findall(r"--[\w-]+", parser.format_help()))


def library():
    for name in ("plagcheck.engine", "plagcheck.engine.align", "plagcheck.extract"):
        package = importlib.import_module(name)
        for module in pkgutil.walk_packages(package.__path__, f"{name}."):
            yield f"module {module.name}"
        for public in package.__all__:
            yield from _described(f"{name}.{public}", getattr(package, public))


def _described(name, thing):
    yield f"name {name}"
    if inspect.isfunction(thing) or (inspect.isclass(thing) and inspect.isfunction(thing.__init__)):
        for number, parameter in enumerate(inspect.signature(thing).parameters):
            yield f"parameter {name} {number} {parameter}"
    if inspect.isclass(thing):
        for part in vars(thing):
            if not part.startswith("_"):
                yield from _described(f"{name}.{part}", getattr(thing, part))


def offered():
    return {*routes(), *api(), *flags(), *library()}


if __name__ == "__main__":
    os.environ["DJANGO_SETTINGS_MODULE"] = "config.settings"
    django.setup()
    print(*sorted(offered()), sep="\n")
