package org.triscan.system;

import java.util.OptionalDouble;
import java.util.function.Consumer;
import org.triscan.dsp.SignalFormat;
import org.triscan.dsp.Workers;
import org.triscan.picture.Fit;
import org.triscan.signal.Header;

/**
 * What every transmitter is told.
 *
 * @param rateHz the sample rate, where it is not to be the mode's own
 * @param header the text to send, and the parameters of the signal that the picture was received
 *     from, if any
 */
public record Sending(
    OptionalDouble rateHz,
    boolean complex,
    Fit fit,
    Header header,
    Settings settings,
    Workers workers,
    Consumer<String> warnings) {
  public SignalFormat format(double defaultRateHz) {
    return new SignalFormat(rateHz.orElse(defaultRateHz), complex);
  }
}
