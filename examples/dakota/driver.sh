#!/bin/sh
# A cantilever beam 100 inches long, as an analysis driver of Dakota's fork interface.
# Usage: driver.sh PARAMETERS RESULTS. Gives the section's area (in^2) and the greatest stress (psi).
set -eu

LC_ALL=C awk '{ value[$2] = $1 } END {
  w = value["width"]
  t = value["thickness"]
  printf "%.15e area\n", w * t
  printf "%.15e stress\n", 600 * value["load"] / (w * t * t)
}' "$1" >"$2"
