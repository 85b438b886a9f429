#!/usr/bin/env bash
set -u
mkfifo messages
loopsplit-cc -O2 -c source.c 2>messages &
compiler=$!
exec 4<messages 3>source.c
kill -TERM "$compiler"
wait "$compiler"
(echo 'int compiled;' >&3)
exec 3>&-
# The pipe ends with the last process of the compilation.
cat <&4
