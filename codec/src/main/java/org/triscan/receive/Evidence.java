package org.triscan.receive;

import java.util.function.DoubleSupplier;

/**
 * The one statistic by which readings of a signal are compared: a log-likelihood ratio, in nats,
 * against "nothing with lines is there". Rivals must be measured on the same samples.
 *
 * @param fixedNats from the parts that the format fixes, such as syncs and bursts
 * @param priorNats from what announced the picture, such as a VIS or a header
 * @param chargeNats for each parameter that was fitted, and for each fixed part that is not as the
 *     format says
 * @param pictureNats how well the picture predicts itself, up to a constant. It is dear, so it is
 *     asked only to weigh a repair
 */
public record Evidence(
    double fixedNats, double priorNats, double chargeNats, DoubleSupplier pictureNats) {
  /** Where the picture has no say. */
  public Evidence(double fixedNats, double priorNats, double chargeNats) {
    this(fixedNats, priorNats, chargeNats, () -> 0);
  }

  /** The evidence that this mode is there. */
  public double nats() {
    return fixedNats + priorNats - chargeNats;
  }

  public Evidence charged(double nats) {
    return new Evidence(fixedNats, priorNats, chargeNats + nats, pictureNats);
  }
}
