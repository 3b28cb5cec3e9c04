#!/bin/sh
# The shell of nginx's Alpine image, which the chart's script must suit too.
set -eu
scripts/unpack busybox bookworm busybox bin/busybox >/dev/null
