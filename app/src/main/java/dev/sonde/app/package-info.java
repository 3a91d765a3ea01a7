/** The entry point. The packages below it are the command line, the server and what they show. */
package dev.sonde.app;
