#!/bin/sh
# A current nginx, and the older one of Debian 12.
set -eu
scripts/unpack nginx-current forky nginx,libnginx-mod-stream usr/sbin/nginx >/dev/null
scripts/unpack nginx-older bookworm nginx,libnginx-mod-stream usr/sbin/nginx >/dev/null
