/** Runs a program as Slurm jobs, in folders that the compute nodes share with sonde. */
package dev.sonde.simulators.slurm;
