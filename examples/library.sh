#!/bin/sh
# Runs the Java examples against triscan.jar, from the archive or from a checkout.
set -eu
here=$(CDPATH='' cd -P "$(dirname "$0")" && pwd)
jar=$here/../lib/triscan.jar
[ -f "$jar" ] || jar=$here/../cli/target/triscan.jar
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

java=${JAVA_HOME:+$JAVA_HOME/bin/}java
cd "$work"

"$java" -cp "$jar" "$here/RoundTrip.java" card.wav
"$java" -cp "$jar" "$here/Send.java" "$here/../docs/img/card.png" pd50 sent.wav
"$java" -cp "$jar" "$here/Receive.java" sent.wav
ls
