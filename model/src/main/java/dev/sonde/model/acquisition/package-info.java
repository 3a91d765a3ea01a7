/**
 * Criteria that choose the next run given the runs in flight, the look-ahead that they share, and
 * the search for their best score.
 */
package dev.sonde.model.acquisition;
