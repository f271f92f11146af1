"""Keeps the module paths of earlier releases importable. Each gives the module in its new place."""

import sys
from collections.abc import Callable, Sequence
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from types import ModuleType

# Below `plagcheck.`: the released path, and today's.
MOVED = {
    "api.deliveries": "traffic.deliveries",
    "api.outbound": "traffic.outbound",
    "api.shapes": "api.schemas",
    "api.traffic": "traffic.call_log",
    "cli.locks": "servers.locks",
    "cli.postgres": "servers.postgres",
    "cli.privacy": "servers.privacy",
    "cli.processes": "servers.processes",
    "cli.servers": "servers.programs",
    "cli.sockets": "servers.sockets",
    "cli.supervisor": "servers.supervisor",
    "engine.align.wording": "engine.align.runs",
    "engine.bands": "engine.sketch.bands",
    "engine.bibliography": "engine.scoring.bibliography",
    "engine.citations": "engine.scoring.citations",
    "engine.commonplace": "engine.scoring.commonplace",
    "engine.components": "engine.sketch.components",
    "engine.cover": "engine.candidates.cover",
    "engine.disguises": "engine.text.disguises",
    "engine.fingerprint": "engine.sketch.fingerprint",
    "engine.folding": "engine.text.folding",
    "engine.groups": "engine.sketch.groups",
    "engine.lookalikes": "engine.text.lookalikes",
    "engine.measures": "engine.sketch.measures",
    "engine.minhash": "engine.sketch.minhash",
    "engine.quotations": "engine.scoring.quotations",
    "engine.regions": "engine.scoring.regions",
    "engine.score": "engine.scoring.score",
    "engine.scripts": "engine.text.scripts",
    "engine.sentences": "engine.text.sentences",
    "engine.shingles": "engine.text.shingles",
    "engine.sifting": "engine.candidates.ranking",
    "engine.signatures": "engine.sketch.signatures",
    "engine.simhash": "engine.sketch.simhash",
    "engine.sketches": "engine.sketch.sketches",
    "engine.tokens": "engine.text.tokens",
    "engine.tuning": "engine.sketch.tuning",
    "engine.units": "engine.text.units",
    "engine.winnow": "engine.sketch.winnow",
    "extract.formats.pdf.clusters": "extract.formats.pdf.actual_text",
    "extract.formats.pdf.ocr": "extract.formats.pdf.scans",
    "jobs.setbacks": "jobs.interruptions",
    "jobs.stand_in": "jobs.fallback_worker",
    "lms.tca.door": "lms.tca.routing",
    "lms.tca.shapes": "lms.tca.schemas",
    "reports.namesakes": "reports.same_author",
    "reports.wording": "reports.excerpts",
    "web.addresses": "pages.addresses",
    "web.attachments": "pages.attachments",
    "web.forms.assignments": "pages.forms.assignments",
    "web.forms.filters": "pages.forms.filters",
    "web.forms.uploads": "pages.forms.uploads",
    "web.listing": "pages.listing",
    "web.receiving": "pages.receiving",
    "web.report.evidence": "pages.report.evidence",
    "web.report.highlights": "pages.report.highlights",
    "web.report.labels": "pages.report.labels",
    "web.report.opening": "pages.report.opening",
    "web.report.outline": "pages.report.outline",
    "web.viewing": "pages.viewing",
}
_PATHS = {f"plagcheck.{old}": f"plagcheck.{new}" for old, new in MOVED.items()}


class Aliases(MetaPathFinder, Loader):
    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        return ModuleSpec(name, self) if name in _PATHS else None

    def exec_module(self, module: ModuleType) -> None:
        # The import system hands out whatever stands under the name once this returns.
        sys.modules[module.__name__] = import_module(_PATHS[module.__name__])


def as_attributes_of(package: str) -> Callable[[str], ModuleType]:
    """A package's `__getattr__`, for programs that reach a module without importing it."""

    def moved(name: str) -> ModuleType:
        if f"{package}.{name}" not in _PATHS:
            raise AttributeError(f"module {package!r} has no attribute {name!r}")
        return import_module(f"{package}.{name}")

    return moved
