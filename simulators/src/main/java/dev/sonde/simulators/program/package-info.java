/**
 * The settings of a simulator that is a program: its command, templates and file formats. Nothing
 * here starts a process.
 */
package dev.sonde.simulators.program;
