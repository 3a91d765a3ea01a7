#!/bin/sh
# Steady flow down 50 km of an idealised river with a floodplain, by the standard step method.
# Usage: backwater.sh FLOODPLAIN UPPER MIDDLE LOWER FLOW
# The first four are Strickler coefficients (m^(1/3)/s), of the floodplain and of three reaches of
# the channel; the flow is in m^3/s. Prints the level (m) at the head of each reach.
set -eu

LC_ALL=C awk -v plain="$1" -v upper="$2" -v middle="$3" -v lower="$4" -v flow="$5" '
# Sets the wetted area and the conveyance. The channel is 150 m wide, with banks 3.5 m high; the
# floodplain rises 1 m in 300 from each.
function section(depth, strickler,    over, wedge) {
  over = depth > 3.5 ? depth - 3.5 : 0
  wedge = 300 * over * over
  area = 150 * depth + wedge
  conveyance = strickler * 150 * depth * (150 * depth / (150 + 2 * (depth - over))) ^ (2 / 3)
  conveyance += plain * wedge * (over / 2) ^ (2 / 3)
}

# The specific energy, plus the friction loss over this length.
function energy(depth, strickler, reach) {
  section(depth, strickler)
  return depth + (flow / area) ^ 2 / (2 * 9.81) + reach * (flow / conveyance) ^ 2
}

BEGIN {
  slope = 0.0003
  step = 250
  critical = (flow / 150) ^ (2 / 3) / 9.81 ^ (1 / 3)
  depth = 0.065 * flow ^ 0.6 # The rating curve at the outlet, where the bed lies at 5 m.
  for (x = step; x <= 50000; x += step) {
    strickler = x <= 20000 ? lower : x <= 35000 ? middle : upper
    wanted = energy(depth, strickler, step / 2) - slope * step
    low = critical
    high = 30
    for (i = 0; i < 50; i++) { # Bisection on the subcritical branch.
      depth = (low + high) / 2
      if (energy(depth, strickler, -step / 2) < wanted) low = depth; else high = depth
    }
    gauge = x == 20000 ? "marmande" : x == 35000 ? "mas" : x == 50000 ? "tonneins" : ""
    if (gauge != "") printf "%s = %.12g\n", gauge, 5 + slope * x + depth
  }
}'
