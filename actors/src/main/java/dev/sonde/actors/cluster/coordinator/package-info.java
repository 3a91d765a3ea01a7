/**
 * The coordinator's side of the cluster: admits workers, dispatches runs and chains to them, and
 * reconciles their reports with what the campaign waits for.
 */
package dev.sonde.actors.cluster.coordinator;
