/** Akka cluster nodes on mutual TLS, and the credentials that admit them. */
package dev.sonde.actors.cluster.transport;
