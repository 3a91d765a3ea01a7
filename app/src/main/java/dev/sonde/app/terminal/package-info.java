/** The process's console: messages, the progress bar, the log file and signals. */
package dev.sonde.app.terminal;
