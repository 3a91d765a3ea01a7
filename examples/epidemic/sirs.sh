#!/bin/sh
# A SIRS epidemic in 1,000 people, 50 of them infected, after 10 days.
# Usage: sirs.sh INFECTION RECOVERY WANING (rates per day)
set -eu

LC_ALL=C awk -v infection="$1" -v recovery="$2" -v waning="$3" '
function slopes(s, i) {
  ds = waning * (1000 - s - i) - infection * s * i / 1000
  di = infection * s * i / 1000 - recovery * i
}
BEGIN {
  s = 950; i = 50; h = 0.05
  for (step = 0; step < 200; step++) { # Runge-Kutta, fourth order
    slopes(s, i);                           s1 = ds; i1 = di
    slopes(s + h * s1 / 2, i + h * i1 / 2); s2 = ds; i2 = di
    slopes(s + h * s2 / 2, i + h * i2 / 2); s3 = ds; i3 = di
    slopes(s + h * s3, i + h * i3)
    s += h * (s1 + 2 * s2 + 2 * s3 + ds) / 6
    i += h * (i1 + 2 * i2 + 2 * i3 + di) / 6
  }
  printf "ns = %.12g\nni = %.12g\nnr = %.12g\n", s, i, 1000 - s - i
}'
