#!/bin/sh
# Currin's function on the unit square. Usage: toy.sh X1 X2
set -eu

LC_ALL=C awk -v a="$1" -v b="$2" 'BEGIN {
  damping = b > 0.001 ? 1 - exp(-1 / (2 * b)) : 1
  printf "y = %.15g\n", damping * (2300 * a^3 + 1900 * a^2 + 2092 * a + 60) / (100 * a^3 + 500 * a^2 + 4 * a + 20)
}'
