#!/bin/sh
# sidecar.sh serve ROOT          Runs nginx for a controller in another container, which shares only the folder ROOT.
# sidecar.sh outlast ROOT DELAY  Returns once an nginx that is told to stop after DELAY seconds has drained.
#
# A request is one line in the pipe ROOT/sidecar/requests: "ID describe", "ID test FILE", "ID load" or "ID count".
# The reply is the file ROOT/sidecar/ID: what was printed and, on the last line, the exit code.
set -u
root=$2
folder=$root/sidecar
keeper=

start() {
  rm -f "$root/nginx.pid" "$root"/run/*.sock
  (
    nginx -p "$root" -c "$root/nginx.conf" -e "$root/failures.log" -g 'daemon off;'
    # 1 is a config that nginx would not start with, which the controller replaces. After any other end there may be
    # workers left that hold the ports, and only ending the container is sure to end them.
    [ $? = 1 ] || kill -USR1 $$
  ) 3<&- &
  keeper=$!
}

# Waits for an nginx that is starting: a signal kills one that has no pid file yet, and one without workers misses it.
running() {
  while [ -n "$keeper" ] && kill -0 "$keeper" 2>/dev/null; do
    if [ -s "$root/nginx.pid" ] && read -r master <"$root/nginx.pid"; then
      children=/proc/$master/task/$master/children
      if [ ! -e "$children" ] || grep -q . "$children"; then return 0; fi
    fi
    sleep 0.02
  done
  keeper=
  return 1
}

answer() {
  case $1 in
  describe) nginx -V ;;
  test) nginx -t -q -p "$root" -c "$2" -e stderr ;;
  count) running && cat "$children" ;;
  *) echo "unknown request: $1" && return 2 ;;
  esac
}

load() {
  if running; then kill -HUP "$master"; else start; fi
}

# The controller counts and empties the traffic log. While it is away, the log must not fill the volume.
trim() {
  while sleep 2 && kill -0 $$ 2>/dev/null; do
    if [ "$(stat -c %s "$root/traffic.log" 2>/dev/null || echo 0)" -gt $((96 * 1024 * 1024)) ]; then
      : >"$root/traffic.log"
    fi
  done
}

drain() {
  trap '' TERM QUIT INT USR1
  exec 3<&-
  : >"$folder/draining"
  if running; then kill -QUIT "$master" && wait "$keeper"; fi
  rm -f "$folder/draining"
  exit 0
}

serve() {
  trap drain TERM QUIT INT
  trap 'echo "nginx has ended" >&2; exit 1' USR1
  rm -rf "$folder"
  mkdir -p "$root" && mkdir -m 700 "$folder" && mkfifo "$folder/requests" || exit 1
  trim &
  # Open for writing too, so that reading waits instead of ending when the controller goes.
  exec 3<>"$folder/requests"
  if [ -f "$root/nginx.conf" ]; then start; fi
  while :; do
    read -r id verb argument <&3 && [ -n "$id" ] || continue
    if [ "$verb" = load ]; then
      load
      echo $? >"$folder/reply"
    else
      { answer "$verb" "$argument"; printf '\n%s\n' $?; } >"$folder/reply" 2>&1
    fi
    mv "$folder/reply" "$folder/$id"
  done
}

case $1 in
serve) serve ;;
outlast)
  sleep $(($3 + 1))
  while [ -e "$folder/draining" ]; do sleep 1; done
  ;;
*) echo "usage: $0 serve ROOT | outlast ROOT DELAY" >&2 && exit 2 ;;
esac
