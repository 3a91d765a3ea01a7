/** The account of runs and budget, and the rule for when a study is done. */
package dev.sonde.engine.ledger;
