/** A study's progress and its emulators' accuracy, as text and as JSON. */
package dev.sonde.app.status;
