/** Files of named arrays: classic NetCDF, NetCDF-4 and HDF5, by the CF conventions. */
package dev.sonde.simulators.arrays;
