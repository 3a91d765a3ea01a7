/** The decisions of a running campaign: what to launch, record and analyse, and when to end. */
package dev.sonde.engine.campaign;
