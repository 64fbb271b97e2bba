package org.triscan.fastfax.send;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.triscan.dsp.Internal;
import org.triscan.dsp.SampleSource;
import org.triscan.dsp.Slope;
import org.triscan.fastfax.FastFax;
import org.triscan.fastfax.FastFaxTransmitter;
import org.triscan.fastfax.Geometry;
import org.triscan.fastfax.HeaderModem;
import org.triscan.fastfax.Sideband;
import org.triscan.picture.Picture;
import org.triscan.picture.Rows;
import org.triscan.signal.Field;
import org.triscan.signal.Header;
import org.triscan.signal.TriscanException;
import org.triscan.system.Sending;

/**
 * Chooses the variant of Fast Fax that is sent. What is not set follows from the mode and the
 * picture.
 */
public final class FastFaxSettings {
  /** A portrait picture is sent turned. */
  public enum Orientation {
    AUTO,
    LANDSCAPE,
    PORTRAIT
  }

  private record Size(int width, int height) {}

  private @Nullable Double clockHz;
  private @Nullable Size size;
  private Orientation orientation = Orientation.AUTO;
  private boolean color = true;
  private Geometry geometry = Geometry.USUAL;
  private @Nullable Integer lumaCycles;
  private Sideband sideband = Sideband.DSB;
  private @Nullable Double bandwidthHz;
  private @Nullable Double cornerHz;
  private @Nullable Double carrierHz;
  private Optional<HeaderModem> modem = Optional.of(HeaderModem.QAM32);

  /** The master clock, with which time and bandwidth scale. */
  public FastFaxSettings clock(double hz) {
    clockHz = hz;
    return this;
  }

  /** Without it, a picture that was received in Fast Fax keeps its size. */
  public FastFaxSettings size(int width, int height) {
    size = new Size(width, height);
    return this;
  }

  /** By default a picture is turned if that shows it larger. */
  public FastFaxSettings orientation(Orientation way) {
    orientation = way;
    return this;
  }

  /** False sends black and white. */
  public FastFaxSettings color(boolean on) {
    color = on;
    return this;
  }

  /** Stretches any width into this many pilot cycles. */
  public FastFaxSettings lumaPeriod(int cycles) {
    lumaCycles = cycles;
    return this;
  }

  /**
   * The lengths of the syncs, pads and porch. Only the header can tell a receiver of others than
   * the paper's.
   */
  public FastFaxSettings geometry(Geometry lengths) {
    geometry = lengths;
    return this;
  }

  /** Both sidebands by default. */
  public FastFaxSettings sideband(Sideband kind) {
    sideband = kind;
    return this;
  }

  /** The channel's width, apart from the clock. */
  public FastFaxSettings bandwidth(double hz) {
    bandwidthHz = hz;
    return this;
  }

  /** The video's −3 dB point. */
  public FastFaxSettings corner(double hz) {
    cornerHz = hz;
    return this;
  }

  /** Where the carrier lies in the signal. */
  public FastFaxSettings carrier(double hz) {
    carrierHz = hz;
    return this;
  }

  /** The data header's modem; empty sends no header. */
  public FastFaxSettings modem(Optional<HeaderModem> chosen) {
    modem = chosen;
    return this;
  }

  /** The variant for a picture, given the parameters of the signal that it came from. */
  @Internal
  public FastFax variant(FastFax usual, Optional<Rows> picture, Header stored) {
    TriscanException.require(
        modem.isPresent() || geometry.equals(Geometry.USUAL),
        "without a header no receiver could know the syncs' lengths; choose a modem");
    Size sent =
        size != null ? size : receivedSize(stored).orElse(new Size(usual.width(), usual.height()));
    boolean tall = sent.height() > sent.width();
    boolean crossed =
        sent.width() > sent.height()
            && picture.filter(rows -> rows.height() > rows.width()).isPresent();
    boolean portrait =
        orientation == Orientation.PORTRAIT
            || (orientation == Orientation.AUTO && (tall || crossed));
    int width = tall && portrait ? sent.height() : sent.width();
    int height = tall && portrait ? sent.width() : sent.height();
    double clock = clockHz == null ? usual.clockHz() : clockHz;
    double cutoffHz = bandwidthHz == null ? clock / 4 : sideband.cutoffHz(bandwidthHz, clock);
    return new FastFax(
            clock,
            width,
            height,
            lumaCycles == null ? width / 4 : lumaCycles,
            color,
            portrait,
            sideband,
            cornerHz == null ? FastFax.videoFor(cutoffHz, clock) : Slope.corner(cornerHz, cutoffHz),
            geometry)
        .checked();
  }

  /** Fits a picture to a variant and sends it. */
  @Internal
  public SampleSource send(FastFax format, Rows picture, Sending sending) {
    if (modem.isEmpty() && sending.header().textBytes() > 0) {
      sending.warnings().accept("without a modem the header's fields are left out");
    }
    FastFaxTransmitter transmitter = new FastFaxTransmitter(format, modem);
    double carrier =
        carrierHz != null ? carrierHz : sending.complex() ? 0 : transmitter.audioCarrierHz();
    Picture fitted =
        format.portrait()
            ? sending.lettered(sending.fit().apply(picture, format.height(), format.width()), 1)
            : sending.lettered(sending.fit().apply(picture, format.width(), format.height()), 1);
    return transmitter.send(
        fitted,
        sending.header().text(),
        sending.format(transmitter.defaultRateHz(carrier)),
        carrier);
  }

  private static Optional<Size> receivedSize(Header stored) {
    if (stored.get(Field.PILOT).isEmpty()
        || !(stored.get(Field.WIDTH) + "x" + stored.get(Field.HEIGHT))
            .matches("\\d{1,4}x\\d{1,4}")) {
      return Optional.empty();
    }
    Size size =
        new Size(
            Integer.parseInt(stored.get(Field.WIDTH)), Integer.parseInt(stored.get(Field.HEIGHT)));
    return size.width() % 4 == 0 && size.height() % 6 == 0 ? Optional.of(size) : Optional.empty();
  }
}
