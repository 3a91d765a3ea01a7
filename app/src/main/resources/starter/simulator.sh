#!/bin/sh
# A steel cantilever, 5 cm wide, with a load at its tip.
# Usage: simulator.sh LENGTH HEIGHT LOAD (m, m, N). Prints the deflection (mm) and stress (MPa).
set -eu

LC_ALL=C awk -v span="$1" -v height="$2" -v force="$3" 'BEGIN {
  inertia = 0.05 * height ^ 3 / 12
  printf "deflection = %.12g\n", 1000 * force * span ^ 3 / (3 * 210e9 * inertia)
  printf "stress = %.12g\n", force * span * height / (2 * inertia) / 1e6
}'
