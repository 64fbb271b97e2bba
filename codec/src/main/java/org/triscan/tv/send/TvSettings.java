package org.triscan.tv.send;

import static org.triscan.signal.TriscanException.require;

import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.triscan.dsp.Internal;
import org.triscan.dsp.SampleSource;
import org.triscan.signal.Remedy;
import org.triscan.signal.TriscanException;
import org.triscan.tv.TvMode;
import org.triscan.tv.TvOptions;
import org.triscan.tv.color.Nir;
import org.triscan.tv.rf.RfSystem;
import org.triscan.tv.sound.Timed;
import org.triscan.tv.vbi.Line21;

/** How television is sent, and what goes with the picture. */
public final class TvSettings {
  /** The vision carrier of pal-fwvga and secam-7mhz. */
  public enum Carrier {
    REDUCED,
    FULL,
    DYNAMIC
  }

  /** The sound systems of pal-fwvga. */
  public enum Sound {
    MTS,
    PM2,
    OPUS
  }

  @Nullable Integer frames;
  @Nullable Double framesPerSecond;
  TvOptions.Motion motion = TvOptions.Motion.AUTO;
  @Nullable Carrier carrier;
  @Nullable Supplier<SampleSource> audio;
  @Nullable Sound sound;
  @Nullable Supplier<SampleSource> secondAudio;
  @Nullable Supplier<byte[]> data;
  private @Nullable String system;
  private boolean swapping = true;
  private boolean linear;
  private boolean gamma = true;
  boolean fm;
  boolean detail;
  List<Timed> captions = List.of();
  Supplier<Optional<Timed>> opus = Optional::empty;

  /** By default a still lasts one colour sequence, or as long as its sound or data. */
  public TvSettings frames(int count) {
    frames = count;
    return this;
  }

  /** The clip's frame rate, in place of its own. */
  public TvSettings framesPerSecond(double rate) {
    framesPerSecond = rate;
    return this;
  }

  /** By default each field shows its own instant if the clip is half as fast again as the mode. */
  public TvSettings motion(TvOptions.Motion kind) {
    motion = kind;
    return this;
  }

  /** By default the mode's own. */
  public TvSettings carrier(Carrier kind) {
    carrier = kind;
    return this;
  }

  /** A broadcast mode's RF system, by its letter. */
  public TvSettings system(String letter) {
    system = letter;
    return this;
  }

  /** Whether secam-7mhz's lines swap colour channels, as they do by default. */
  public TvSettings chromaSwap(boolean on) {
    swapping = on;
    return this;
  }

  /** Makes secam-7mhz's phase deviation linear. */
  public TvSettings linearDeviation(boolean on) {
    linear = on;
    return this;
  }

  /** Whether secam-iv sends the square root of the saturation, as it does by default. */
  public TvSettings chromaGamma(boolean on) {
    gamma = on;
    return this;
  }

  /** The sound, mono or stereo at any rate. It is opened once for each signal. */
  public TvSettings audio(Supplier<SampleSource> opener) {
    audio = opener;
    return this;
  }

  /**
   * Sends IQ as FM video with CCIR 405 pre-emphasis, and any sound on a subcarrier, in place of AM.
   */
  public TvSettings fm(boolean on) {
    fm = on;
    return this;
  }

  /** MTS by default. */
  public TvSettings sound(Sound kind) {
    sound = kind;
    return this;
  }

  /** MTS's second programme. */
  public TvSettings secondAudio(Supplier<SampleSource> opener) {
    secondAudio = opener;
    return this;
  }

  /** A file for the data channel. */
  public TvSettings data(Supplier<byte[]> reader) {
    data = reader;
    return this;
  }

  /** Sends what a still has beyond the raster's size on the data channel. */
  public TvSettings detail(boolean on) {
    detail = on;
    return this;
  }

  /** Captions for the data channel, or for line 21. */
  public TvSettings captions(List<Timed> cues) {
    captions = List.copyOf(cues);
    return this;
  }

  /** The packets for {@link Sound#OPUS}, in order. */
  public TvSettings opus(Supplier<Optional<Timed>> packets) {
    opus = packets;
    return this;
  }

  /**
   * Refuses what the mode or the kind of signal cannot do, and gives the mode as these settings
   * vary it.
   */
  @Internal
  public TvMode variant(TvMode named, boolean complex) {
    boolean rf = complex && !fm;
    requireRf(complex || (audio == null && secondAudio == null), "composite video has no sound");
    requireRf(
        rf || (secondAudio == null && sound == null),
        "only RF has a second programme and a choice of sound system");
    boolean usesCaptionData = !captions.isEmpty() && !Line21.isIn(named.raster());
    require(
        !usesCaptionData || named.has(TvMode.Feature.DATA_CHANNEL),
        "only pal-fwvga and the 525-line modes carry captions");
    boolean usesData = data != null || detail || usesCaptionData || sound == Sound.OPUS;
    requireRf(
        rf || (!usesData && carrier == null && system == null),
        "composite or FM video has no carrier or data channel");
    require(
        named.has(TvMode.Feature.DATA_CHANNEL) || !usesData, "only pal-fwvga has a data channel");
    require(
        named.has(TvMode.Feature.MTS)
            || (secondAudio == null
                && (sound == null || (sound == Sound.PM2 && named.has(TvMode.Feature.PM_SQUARED)))),
        "only pal-fwvga has a second programme and a choice of sound system");
    require(
        secondAudio == null || sound == null || sound == Sound.MTS,
        "only MTS has a second programme; leave it out, or use MTS");
    require(
        named.rf().boosted() ? system == null : carrier == null,
        "a lettered RF system is for the broadcast modes, and a choice of carrier for pal-fwvga and secam-7mhz");
    require(
        named.color().hasVariants() || (swapping && !linear),
        "only secam-7mhz has a choice of chroma swap and linear deviation");
    require(
        gamma || named.color().equals(Nir.WITH_GAMMA),
        "only secam-iv has a choice of chroma gamma");
    TvMode mode =
        !gamma
            ? named.with(Nir.WITHOUT_GAMMA)
            : swapping && !linear ? named : named.with(named.color().varied(swapping, linear));
    if (system != null) {
      return mode.with(RfSystem.lettered(system));
    }
    double zeroVolts = carrier == Carrier.FULL ? RfSystem.FULL_VOLTS : RfSystem.REDUCED_VOLTS;
    return carrier == null
        ? mode
        : mode.with(mode.rf().with(RfSystem.Modulation.zeroAt(zeroVolts)));
  }

  private static void requireRf(boolean condition, String problem) {
    if (!condition) {
      throw TriscanException.usage(problem).with(Remedy.RADIO_FREQUENCY);
    }
  }
}
