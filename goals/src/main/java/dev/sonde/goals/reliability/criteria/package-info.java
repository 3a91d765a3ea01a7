/** Where a run narrows the failure probability most, and where failure has not been looked for. */
package dev.sonde.goals.reliability.criteria;
