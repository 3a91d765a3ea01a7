/** The messages and payloads that the coordinator and its workers exchange. */
package dev.sonde.actors.cluster.protocol;
