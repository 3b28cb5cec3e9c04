#!/bin/sh
# Real peers for the backend protocols. uWSGI also speaks SCGI.
set -eu
scripts/unpack protocols bookworm php8.2-fpm,uwsgi-core,memcached usr/sbin/php-fpm8.2 usr/bin/uwsgi-core usr/bin/memcached >/dev/null
