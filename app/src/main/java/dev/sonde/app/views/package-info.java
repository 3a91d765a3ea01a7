/** The data behind the dashboard's charts, its static files, and the report that packs both. */
package dev.sonde.app.views;
