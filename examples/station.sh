#!/bin/sh
# Keeps every picture of a receiver's audio, with a log and a gallery. It can be stopped and started at any time.
# Usage: sox -d -t wav - | station.sh FOLDER [OPTIONS FOR DECODE]
set -eu
folder=$1
shift
mkdir -p "$folder"

# Ctrl-C ends the reception, and the gallery is then still made.
trap : INT
triscan decode - "$@" --json -o "$folder/{date}-{time}-{frequency}-{mode}-{callsign}.png" \
  --exec 'echo received {}' >>"$folder/log.json" || echo "the reception ended with status $?" >&2
triscan decode -q -y "$folder" --gallery "$folder/index.html"
