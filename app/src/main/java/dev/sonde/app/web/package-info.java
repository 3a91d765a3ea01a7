/**
 * The HTTP server of one study: the dashboard, the REST API, Prometheus metrics, and the emulators
 * as UM-Bridge models.
 */
package dev.sonde.app.web;
