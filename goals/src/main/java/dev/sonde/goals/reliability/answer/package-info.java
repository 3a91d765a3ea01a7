/** The failure probability, its regions, and the inputs that drive it. */
package dev.sonde.goals.reliability.answer;
