/**
 * The worker's side of the cluster: runs the coordinator's jobs, and keeps their results through
 * partitions and restarts.
 */
package dev.sonde.actors.cluster.worker;
