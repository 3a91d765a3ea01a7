/**
 * A study's logic as plain classes, with no Akka. The actors own them while a study runs, and the
 * commands call them when it does not.
 */
package dev.sonde.engine;
