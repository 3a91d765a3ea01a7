#!/bin/sh
# The heat that a pin fin gives off by convection and radiation, by finite differences.
# Usage: fin.sh MATERIAL CELLS LENGTH_MM DIAMETER_MM FILM
set -eu

awk -v material="$1" -v cells="$2" -v length_mm="$3" -v diameter_mm="$4" -v film="$5" 'BEGIN {
  conductivity["steel"] = 45; conductivity["brass"] = 110; conductivity["aluminium"] = 200
  base = 600; air = 300; radiation = 0.8 * 5.67e-8
  step = length_mm / 1000 / cells; diameter = diameter_mm / 1000
  link = conductivity[material] * 3.14159265359 * diameter * diameter / 4 / step
  side = 3.14159265359 * diameter * step

  # Bisects on the temperature of the tip, marching from there to the base.
  low = air; high = base
  for (round = 0; round < 60; round++) {
    tip = (low + high) / 2; t = tip; heat = 0
    for (cell = 1; cell <= cells && t < 2 * base; cell++) {
      heat += side * (film * (t - air) + radiation * (t ^ 4 - air ^ 4))
      t += heat / link * (cell == cells ? 0.5 : 1)
    }
    if (t > base) high = tip; else low = tip
  }
  printf "heat = %.10g\n", heat
}'
