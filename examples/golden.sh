#!/bin/sh
# Guards a folder of signals as a CI job would: the same input passes, and a changed one fails with its place.
set -eu
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

build() {
  mkdir -p "$1"
  triscan encode -m robot24 -r 12k --pattern bars -o "$1/steady.wav"
  triscan encode -m ntsc --pattern "$2" -o "$1/changed.wav"
}

build golden bars

build today bars
triscan analyze today --against golden --junit passed.xml

build tomorrow testcard
status=0
triscan analyze tomorrow --against golden --junit report.xml --diff differences/ || status=$?
[ $status -eq 1 ]
cat report.xml
ls differences
