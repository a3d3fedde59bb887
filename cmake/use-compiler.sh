#!/bin/sh
# Usage: use-compiler.sh WANTED USUAL ARGUMENTS...    Runs the compiler WANTED in place of USUAL.
# SHOCKMIX_GPU_TOOLS names a folder in which WANTED is to look first for the programs that it runs.
wanted=$1
shift 2
PATH=${SHOCKMIX_GPU_TOOLS:+$SHOCKMIX_GPU_TOOLS:}$PATH exec "$wanted" "$@"
