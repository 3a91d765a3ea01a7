#!/bin/sh
# A river 300 m wide, by the Manning-Strickler law; 5 km upstream its bed lies at 55 m.
# Usage: flood.sh STRICKLER BED FLOW (m^(1/3)/s, m, m^3/s). Prints the level (m) and velocity (m/s).
set -eu

LC_ALL=C awk -v strickler="$1" -v bed="$2" -v flow="$3" 'BEGIN {
  depth = (flow / (strickler * 300 * sqrt((55 - bed) / 5000))) ^ 0.6
  printf "level = %.15g\n", bed + depth
  printf "velocity = %.15g\n", flow / (300 * depth)
}'
