#!/usr/bin/env bash
# Prints copies of the kernel in a file, under different names.
for copy in $(seq 100); do
  sed -n "/@kernel(.*{/,/^}/{s/@kernel/@kernel_$copy/;p}" "$1"
done
