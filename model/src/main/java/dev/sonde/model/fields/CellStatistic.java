package dev.sonde.model.fields;

/** What can be asked of each cell's prediction. */
public enum CellStatistic {
  MEAN,
  SD,
  Q025,
  Q975;

  static final double Z975 = 1.959963984540054;
}
