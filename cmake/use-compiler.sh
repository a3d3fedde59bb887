#!/bin/sh
# Usage: use-compiler.sh WANTED USUAL ARGUMENTS...    Runs the compiler WANTED in place of USUAL.
wanted=$1
shift 2
exec "$wanted" "$@"
