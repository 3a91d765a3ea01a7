/** Taking a new or changed study into its folder, without changing the meaning of its runs. */
package dev.sonde.engine.resume;
