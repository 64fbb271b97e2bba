package org.triscan.system;

import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.triscan.dsp.SignalFormat;
import org.triscan.dsp.Workers;
import org.triscan.picture.Fit;
import org.triscan.picture.Picture;
import org.triscan.picture.Rows;
import org.triscan.signal.Header;
import org.triscan.signal.Lettering;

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

  /** A picture of the mode's size, with any text that is to be written on it. */
  public Picture lettered(Picture picture, double pixelAspect) {
    return settings.get(Lettering.class).map(text -> text.on(picture, pixelAspect)).orElse(picture);
  }

  /** The same for each picture that a stage gives. */
  public UnaryOperator<Rows> lettered(UnaryOperator<Rows> stage) {
    return settings
        .get(Lettering.class)
        .<UnaryOperator<Rows>>map(text -> rows -> text.on(stage.apply(rows), 1))
        .orElse(stage);
  }
}
