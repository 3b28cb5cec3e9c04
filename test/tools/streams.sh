#!/bin/sh
# Real peers for streams: a database, a DNS server, and a proxy that writes and reads the PROXY protocol.
set -eu
programs=usr/lib/postgresql/15/bin
scripts/unpack postgres bookworm postgresql-15 \
  $programs/postgres $programs/initdb $programs/psql $programs/pg_basebackup >/dev/null
scripts/unpack stream-peers bookworm dnsmasq-base,haproxy usr/sbin/dnsmasq usr/sbin/haproxy >/dev/null
