#!/bin/sh
# systemd-analyze, which checks the example units.
set -eu
scripts/unpack systemd bookworm systemd usr/bin/systemd-analyze >/dev/null
