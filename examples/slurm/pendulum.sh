#!/bin/sh
# The exact period (s) of a pendulum, by the arithmetic-geometric mean.
# Usage: pendulum.sh LENGTH AMPLITUDE (m, degrees).
set -eu

LC_ALL=C awk -v metres="$1" -v degrees="$2" 'BEGIN {
  pi = atan2(0, -1)
  a = 1
  b = cos(degrees * pi / 360)
  for (i = 0; i < 8; i++) {
    mean = (a + b) / 2
    b = sqrt(a * b)
    a = mean
  }
  printf "period = %.15g\n", 2 * pi * sqrt(metres / 9.81) / a
}'
