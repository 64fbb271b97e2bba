package org.triscan.cli.encode;

import java.util.OptionalDouble;
import org.triscan.cli.run.Context;
import org.triscan.dsp.SignalFormat;
import org.triscan.picture.Fit;

/** What {@code encode} asks of a mode's transmitter, whatever the mode. */
record Encoding(OptionalDouble rateHz, boolean complex, Fit fit, Context context) {
  SignalFormat format(double defaultRateHz) {
    return new SignalFormat(rateHz.orElse(defaultRateHz), complex);
  }
}
