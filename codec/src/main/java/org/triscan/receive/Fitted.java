package org.triscan.receive;

/**
 * A model that has been fitted to the samples.
 *
 * @param onlyNoiseLeft whether what it leaves unexplained looks like noise, so that no rival or
 *     repair need be tried
 */
public record Fitted<T>(T model, Evidence evidence, boolean onlyNoiseLeft) {
  public Fitted<T> charged(double nats) {
    return new Fitted<>(model, evidence.charged(nats), onlyNoiseLeft);
  }
}
