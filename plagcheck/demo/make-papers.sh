#!/usr/bin/env bash
# Makes the Word and PDF files in papers/ from the pages in essays/. Needs LibreOffice.
set -euo pipefail
cd "$(dirname "$0")"
scratch=$(mktemp -d)
trap 'rm -r "$scratch"' EXIT

convert() {
    soffice "-env:UserInstallation=file://$scratch/profile" --headless \
        --infilter='HTML (StarWriter)' --convert-to "$1" --outdir papers "${@:2}"
}

# LibreOffice follows no link to a style sheet.
for page in essays/*.html; do
    sed -e '/<link /{s/.*/<style>/;r essays/paper.css' -e 'a </style>' -e '}' "$page" \
        >"$scratch/${page##*/}"
done
convert docx "$scratch"/{amara-okafor,ben-hartley,farid-noor,greta-lund,hugo-navarro}.html
convert pdf "$scratch"/{chloe-marsh,daniel-reyes,elif-demir}.html
