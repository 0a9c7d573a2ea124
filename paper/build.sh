#!/usr/bin/env bash
# Rebuilds every figure and number of the report, and then report.pdf. Needs Rust and Python 3.
set -euo pipefail
cd "$(dirname "$0")/.."
out=paper/generated

fcbelt() { cargo run --quiet --release --locked -- "$@"; }
save() { fcbelt "${@:2}" --output "$out/$1.json"; }

fcbelt figures --out "$out"
# Status 1 says that the printed table differs, which is the finding.
save smith validate smith || [ $? = 1 ]
save table_x validate fc-gaussian
save fit fit
save fit_normalized fit --ordering normalized
save grid precision grid
save fixed coverage --mu 5 --sigma-eps 0.3 --ensemble fixed --true-scale 0.4
for ordering in peak normalized mle; do
    save "$ordering" interval 3 --sigma-eps 0.3 --ordering "$ordering"
done

[ -x .venv/bin/pip ] || python3 -m venv .venv
.venv/bin/pip install --quiet --disable-pip-version-check typst==0.15.2
.venv/bin/python -c 'import typst
typst.compile("paper/report.typ", output="paper/report.pdf", root=".", ignore_system_fonts=True)'
echo "wrote paper/report.pdf"
