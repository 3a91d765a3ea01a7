/**
 * The types that sonde offers to other Java programs. Each keeps working in every later release.
 */
package dev.sonde.api;
