package org.triscan;

import java.util.OptionalDouble;
import java.util.function.Consumer;
import org.triscan.dsp.Internal;
import org.triscan.dsp.SampleSource;
import org.triscan.dsp.Workers;
import org.triscan.fastfax.send.FastFaxSettings;
import org.triscan.picture.Clip;
import org.triscan.picture.Fit;
import org.triscan.picture.Rows;
import org.triscan.signal.Emission;
import org.triscan.signal.Header;
import org.triscan.signal.Lettering;
import org.triscan.signal.Mode;
import org.triscan.signal.Remedy;
import org.triscan.signal.TriscanException;
import org.triscan.sstv.Range;
import org.triscan.sstv.send.SstvExtras;
import org.triscan.system.ModeFamily;
import org.triscan.system.Sending;
import org.triscan.system.Settings;
import org.triscan.tv.send.TvSettings;
import org.triscan.wefax.FaxMode;

/**
 * Turns pictures into the signal of one mode. Set it up, then {@link #encode} any number of
 * pictures.
 */
public final class Encoder {
  private final Mode mode;
  private final Settings settings = new Settings();
  private OptionalDouble rateHz = OptionalDouble.empty();
  private boolean complex;
  private Fit fit = Fit.PAD;
  private Header header = Header.EMPTY;
  private Workers workers = Workers.NONE;
  private Consumer<String> warnings = warning -> {};

  public Encoder(Mode mode) {
    this.mode = mode;
  }

  /** For a mode's name, such as "fastfax", "pd120" or "pal". */
  public Encoder(String modeName) {
    this(Modes.named(modeName));
  }

  /** The sample rate, in place of the mode's own. */
  public Encoder rate(double hz) {
    rateHz = OptionalDouble.of(hz);
    return this;
  }

  /** Whether to send IQ, which for television is RF. The default is audio, or composite video. */
  public Encoder iq(boolean on) {
    complex = on;
    return this;
  }

  /** What to do with a picture of another size. The default is to pad it. */
  public Encoder fit(Fit way) {
    fit = way;
    return this;
  }

  /** The text to send with the picture, as far as the mode carries any. */
  public Encoder header(Header fields) {
    header = fields.checked();
    return this;
  }

  /** Threads for the modes that can use them. */
  public Encoder workers(Workers threads) {
    workers = threads;
    return this;
  }

  /** Takes a line for each thing that cannot be sent as asked. */
  public Encoder warnings(Consumer<String> listener) {
    warnings = listener;
    return this;
  }

  /** The variant of Fast Fax. */
  public Encoder fastFax(FastFaxSettings chosen) {
    settings.put(FastFaxSettings.class, chosen);
    return this;
  }

  /** Classic SSTV's YCbCr range. The default is studio. */
  public Encoder range(Range chosen) {
    settings.put(Range.class, chosen);
    return this;
  }

  /** VOX tones and a Morse ID for classic SSTV. */
  public Encoder classic(SstvExtras chosen) {
    settings.put(SstvExtras.class, chosen);
    return this;
  }

  /** Weather fax's speed: 60, 90, 120 (the default) or 240. */
  public Encoder linesPerMinute(int speed) {
    settings.put(FaxMode.Speed.class, new FaxMode.Speed(speed));
    return this;
  }

  /** Text to write on the picture, once it has the mode's size. */
  @Internal
  public Encoder lettering(Lettering text) {
    settings.put(Lettering.class, text);
    return this;
  }

  /** Television's length, carrier, sound and data. */
  public Encoder television(TvSettings chosen) {
    settings.put(TvSettings.class, chosen);
    return this;
  }

  /**
   * The mode as the settings vary it. It throws what {@link #send} would if they do not go
   * together.
   */
  public Mode variant() {
    return variant(Modes.familyOf(mode));
  }

  private <M extends Mode> Mode variant(ModeFamily<M> family) {
    return family.variant(family.type().cast(mode), sending());
  }

  /** The signal of a picture of any size. It is made as it is read. */
  public SampleSource encode(Rows picture) {
    return send(Clip.still(picture)).samples();
  }

  /** The signal of a still or a video, with the variant that was chosen for it. */
  public Emission send(Clip clip) {
    if (!clip.isStill() && !mode.isVideo()) {
      throw TriscanException.usage(mode.name() + " sends no video").with(Remedy.TELEVISION_MODE);
    }
    return send(Modes.familyOf(mode), clip);
  }

  private <M extends Mode> Emission send(ModeFamily<M> family, Clip clip) {
    return family.send(family.type().cast(mode), clip, sending());
  }

  private Sending sending() {
    return new Sending(rateHz, complex, fit, header, settings, workers, warnings);
  }
}
