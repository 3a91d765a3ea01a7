/**
 * The supervisors, runners and inference workers of a campaign. They own the plain classes of
 * {@code dev.sonde.engine}, route messages between them, and hand whatever blocks or computes to
 * other threads.
 */
package dev.sonde.actors;
