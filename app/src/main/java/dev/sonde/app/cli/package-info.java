/** The command line: a class for each command, and the options that several share. */
package dev.sonde.app.cli;
