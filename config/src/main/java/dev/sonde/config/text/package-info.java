/** Formats numbers and tables for users, and suggests what a misspelt name was meant to be. */
package dev.sonde.config.text;
