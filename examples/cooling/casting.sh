#!/bin/sh
# A casting cools in air. Writes what a lagging thermocouple reads each minute for half an hour, and
# prints the minutes until the casting can be handled.
# Usage: casting.sh FILM EMISSIVITY LAG_SECONDS
set -eu

awk -v film="$1" -v emissivity="$2" -v lag="$3" 'BEGIN {
  air = 293; metal = 1073; probe = air; capacity = 30000  # J per m² and K
  for (second = 1; metal > 333 || second <= 1800; second++) {
    before = metal
    metal -= (film * (metal - air) + emissivity * 5.67e-8 * (metal ^ 4 - air ^ 4)) / capacity
    probe += (metal - probe) / lag
    if (second <= 1800 && second % 60 == 0) printf "%.8g\n", probe - 273 > "reading.txt"
    if (before > 333 && metal <= 333) safe = (second - (333 - metal) / (before - metal)) / 60
  }
  printf "safe_after = %.8g\n", safe
}'
