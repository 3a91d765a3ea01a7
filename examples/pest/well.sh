#!/bin/sh
# The steady drawdown around a pumped well, by Thiem's equation, with none beyond 1000 m.
# Reads the transmissivity (m^2/d) and the rate (m^3/d) from columns of well.in, and writes well.out.
set -eu

LC_ALL=C awk 'NR == 2 {
  transmissivity = substr($0, 1, 8)
  rate = substr($0, 9, 8)
  print " STEADY DRAWDOWN"
  print "  RADIUS      DRAWDOWN"
  for (radius = 1; radius <= 100; radius *= 10)
    printf "%8.1f%14.6E\n", radius, rate * log(1000 / radius) / (2 * 3.14159265359 * transmissivity)
}' well.in >well.out
