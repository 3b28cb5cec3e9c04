#!/bin/sh
# Chromium for the console's tests, unless CHROMIUM names a browser.
set -eu
[ -n "${CHROMIUM:-}" ] || scripts/setup chromium /usr/share/fonts/truetype/dejavu/DejaVuSans.ttf=fonts-dejavu-core
