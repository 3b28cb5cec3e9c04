#!/bin/sh
# An npm cache with all that installing Evenkeel downloads, since the tests have no network.
set -eu
folder=${XDG_CACHE_HOME:-$HOME/.cache}/evenkeel/npm
stamp=$folder/filled-$({ cat package.json package-lock.json; npm --version; npm config get registry; } | cksum | tr ' ' -)
[ ! -e "$stamp" ] || exit 0
echo "Filling the npm cache in $folder" >&2
node test/package/install.js "$folder"
touch "$stamp"
