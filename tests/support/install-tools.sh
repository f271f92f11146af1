#!/usr/bin/env bash
# Installs the programs that the tests run besides Python packages, if any is missing.
set -euo pipefail

has() { command -v "$1" >/dev/null; }

missing=()
has curl || missing+=(curl)
has jq || missing+=(jq)
has tesseract || missing+=(tesseract-ocr)
has pdftotext || missing+=(poppler-utils)
has kiwix-serve || missing+=(kiwix-tools)
has zimwriterfs || missing+=(zim-tools)
has xgettext || missing+=(gettext)
has redis-server || missing+=(redis-server)
compgen -G '/usr/lib/postgresql/*/bin/postgres' >/dev/null || missing+=(postgresql)
if ! has chromium && ! has chromium-browser; then
    # Debian packages Chromium; elsewhere Playwright fetches its own.
    if grep -qs '^ID=debian' /etc/os-release; then
        missing+=(chromium)
    else
        .venv/bin/playwright install chromium
    fi
fi
[ ${#missing[@]} -gt 0 ] || exit 0

if ! has apt-get; then
    echo "The tests need Debian or Ubuntu, for these packages: ${missing[*]}" >&2
    exit 1
fi
echo "Installing for the tests: ${missing[*]}"
as_root=(env DEBIAN_FRONTEND=noninteractive)
[ "$(id -u)" = 0 ] || as_root=(sudo "${as_root[@]}")
"${as_root[@]}" apt-get update -qq
"${as_root[@]}" apt-get install -y -qq "${missing[@]}"
