#!/bin/sh
set -eu
scripts/unpack promtool bookworm prometheus usr/bin/promtool >/dev/null
