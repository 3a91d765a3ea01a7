/** Reads delimited tables as people and programs save them, and writes CSV. */
package dev.sonde.config.table;
