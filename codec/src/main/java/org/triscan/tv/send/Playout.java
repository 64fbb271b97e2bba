package org.triscan.tv.send;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Supplier;
import org.triscan.dsp.Block;
import org.triscan.dsp.SampleSource;
import org.triscan.dsp.stream.Tape;
import org.triscan.picture.Clip;
import org.triscan.picture.FieldRows;
import org.triscan.picture.FineDetail;
import org.triscan.picture.Fit;
import org.triscan.picture.Picture;
import org.triscan.picture.Rows;
import org.triscan.picture.Teeth;
import org.triscan.signal.Header;
import org.triscan.signal.Text;
import org.triscan.signal.TriscanException;
import org.triscan.system.Sending;
import org.triscan.tv.TvMode;
import org.triscan.tv.TvOptions;
import org.triscan.tv.raster.Raster;
import org.triscan.tv.rf.Extra;
import org.triscan.tv.rf.FmVideo;
import org.triscan.tv.sound.DataChannel;
import org.triscan.tv.sound.MonoSound;
import org.triscan.tv.sound.Mts;
import org.triscan.tv.sound.PmSquared;
import org.triscan.tv.sound.TimedStreams;
import org.triscan.tv.vbi.CaptionSchedule;
import org.triscan.tv.vbi.Line21;

/**
 * Puts one television signal together: which picture each field shows, for how long, and with what
 * sound and data.
 */
public final class Playout {
  /** A clip at least this much faster than the mode has a picture for each field worth sending. */
  private static final double FIELD_MOTION_RATIO = 1.49;

  private final TvMode mode;
  private final TvSettings settings;
  private final Sending sending;
  private final List<Tape> soundtracks = new ArrayList<>();
  private long framesSent;
  private final Optional<TimedStreams> timed;
  private final Optional<CaptionSchedule> line21;

  public static SampleSource send(TvMode mode, TvSettings settings, Sending sending, Clip clip) {
    if (!settings.fm || !sending.complex()) {
      return new Playout(mode, settings, sending).send(clip);
    }
    Sending composite =
        new Sending(
            OptionalDouble.of(sending.rateHz().orElse(FmVideo.RATE_HZ)),
            false,
            sending.fit(),
            sending.header(),
            sending.settings(),
            sending.workers(),
            sending.warnings());
    Playout playout = new Playout(mode, settings, composite);
    Optional<Extra> sound =
        Optional.ofNullable(settings.audio)
            .map(
                audio ->
                    MonoSound.send(
                        playout.open(audio),
                        FmVideo.soundAbove(mode.videoHz()),
                        mode.raster().lineHz()));
    return FmVideo.send(playout.send(clip), FmVideo.Emphasis.usualFor(mode.raster()), sound);
  }

  private Playout(TvMode mode, TvSettings settings, Sending sending) {
    this.mode = mode;
    this.settings = settings;
    this.sending = sending;
    line21 =
        Line21.isIn(mode.raster()) && !settings.captions.isEmpty()
            ? Optional.of(
                new CaptionSchedule(settings.captions, mode.raster().frameHz(), sending.warnings()))
            : Optional.empty();
    timed =
        settings.sound == TvSettings.Sound.OPUS
                || (!settings.captions.isEmpty() && line21.isEmpty())
            ? Optional.of(
                new TimedStreams(settings.opus, settings.captions, mode.raster().frameHz()))
            : Optional.empty();
  }

  private SampleSource send(Clip source) {
    TriscanException.require(
        !settings.detail || source.isStill(), "only a still can send its detail");
    Optional<Picture> large =
        settings.detail ? large(source.pictures().get().orElseThrow()) : Optional.empty();
    Optional<Picture> small =
        large.map(picture -> Fit.STRETCH.apply(picture, mode.width(), mode.height()));
    Clip clip = small.map(Clip::still).orElse(source);
    Optional<DataChannel> channel =
        dataChannel(large.map(picture -> FineDetail.of(picture, small.orElseThrow())));
    List<Extra> extras = new ArrayList<>();
    channel.ifPresent(found -> extras.add(found.send(mode.raster())));
    if (sending.complex()) {
      sound().ifPresent(extras::add);
    }
    int leastFrames = channel.map(DataChannel::frames).orElse(1);
    if (settings.frames != null) {
      requireRoom(settings.frames, channel);
    }
    Playback playback = playback(clip);
    Supplier<Optional<List<Rows>>> frames =
        () -> {
          Optional<List<Rows>> next = goesOn(clip, leastFrames) ? playback.get() : Optional.empty();
          if (next.isEmpty()) {
            requireRoom(framesSent, channel);
            if (line21
                .map(schedule -> schedule.isCutAt(framesSent))
                .or(
                    () ->
                        timed.map(streams -> streams.hasCaptionAfter(framesSent * mode.seconds())))
                .orElse(false)) {
              sending.warnings().accept("the video ends before its last caption can be shown");
            }
          }
          framesSent++;
          return next;
        };
    TvTransmitter transmitter = new TvTransmitter(mode, sending.workers());
    return transmitter.send(
        new Programme(
            frames, settings.carrier == TvSettings.Carrier.DYNAMIC, extras, clip.isStill(), line21),
        sending.format(transmitter.nativeRateHz()));
  }

  private boolean goesOn(Clip clip, int leastFrames) {
    if (settings.frames != null) {
      return framesSent < settings.frames;
    }
    double seconds = framesSent * mode.seconds();
    return !clip.isStill()
        || framesSent < Math.max(leastFrames, mode.sequenceFrames())
        || framesSent < line21.map(CaptionSchedule::frames).orElse(0L)
        || timed.filter(streams -> streams.outlasts(seconds)).isPresent()
        || soundtracks.stream()
            .anyMatch(tape -> tape.reaches(Math.round(seconds * tape.rateHz()) + 1));
  }

  /** Pictures are repeated or passed over so that the video keeps its length. */
  private Playback playback(Clip marked) {
    Raster raster = mode.raster();
    // Scaling would blend the fields of interlaced video that passed for progressive.
    Clip clip =
        marked.scanning() == Clip.Scanning.PROGRESSIVE
                && marked.framesPerSecond().isPresent()
                && settings.motion == TvOptions.Motion.AUTO
            ? Teeth.measured(marked)
            : marked;
    if (clip.scanning() != marked.scanning()) {
      sending
          .warnings()
          .accept(
              "the video is not marked interlaced, but its fields differ, and are sent in turn; motion 'frames' sends it as marked");
    }
    double perSecond =
        settings.framesPerSecond != null
            ? settings.framesPerSecond
            : clip.framesPerSecond().orElse(raster.frameHz());
    boolean split =
        clip.scanning() != Clip.Scanning.PROGRESSIVE && settings.motion != TvOptions.Motion.FRAMES;
    double perFrame = (split ? 2 : 1) * perSecond / raster.frameHz();
    double step = clip.isStill() ? 0 : Math.abs(perFrame - 1) < 1e-6 ? 1 : perFrame;
    boolean byField =
        settings.motion == TvOptions.Motion.FIELDS
            || (settings.motion == TvOptions.Motion.AUTO && step > FIELD_MOTION_RATIO);
    if (step > 1 && !byField) {
      sending
          .warnings()
          .accept(
              "the video is faster than "
                  + mode.name()
                  + "'s "
                  + Text.number(raster.frameHz(), 3)
                  + " frames a second, so some frames are passed over; stating that rate for it sends them all");
    } else if (!clip.isStill()
        && Math.abs(perSecond / raster.frameHz() - 1) > 1e-5
        && Math.abs(perSecond / raster.frameHz() - raster.fields()) > 1e-5) {
      sending
          .warnings()
          .accept(
              "the video has "
                  + Text.number(perSecond, 3)
                  + " frames a second and "
                  + mode.name()
                  + " has "
                  + Text.number(raster.frameHz(), 3)
                  + ", so its frames are spread over the fields to keep its length");
    }
    return new Playback(
        split ? FieldRows.of(clip) : clip,
        sending.lettered(sending.fit().lazily(raster.width(), raster.height())),
        raster.fields(),
        step,
        byField,
        sending.workers().lookAhead());
  }

  private static void requireRoom(long frames, Optional<DataChannel> channel) {
    int needed = channel.map(DataChannel::frames).orElse(1);
    if (frames == 0) {
      throw TriscanException.file("holds no whole frame of video");
    }
    TriscanException.require(
        frames >= needed,
        "the data needs "
            + needed
            + " frames, at "
            + channel.map(DataChannel::bytesPerFrame).orElse(0)
            + " bytes each, and there are "
            + frames
            + "; send more frames or less data");
  }

  /** A still in the raster's shape, at its own scale, if that is larger. */
  private Optional<Picture> large(Rows still) {
    double across = still.width() * still.pixelAspect() / mode.width();
    double down = (double) still.height() / mode.height();
    double scale =
        Math.min(
            FineDetail.MOST_SCALE,
            sending.fit() == Fit.CROP ? Math.min(across, down) : Math.max(across, down));
    if (scale <= 1) {
      sending
          .warnings()
          .accept("the picture is no larger than the raster, so it has no detail to send");
      return Optional.empty();
    }
    // The raster is a hair wider than 16:9, which is no reason for bars.
    boolean alike =
        Math.abs(across / down - 1) < 0.005
            && Math.max(across, down) <= FineDetail.MOST_SCALE
            && still.pixelAspect() == 1;
    return Optional.of(
        alike
            ? Picture.copyOf(still)
            : sending
                .fit()
                .apply(
                    still,
                    (int) Math.round(scale * mode.width()),
                    (int) Math.round(scale * mode.height())));
  }

  private Optional<DataChannel> dataChannel(Optional<byte[]> detail) {
    Header text = sending.header().text();
    if (!sending.complex() || !mode.has(TvMode.Feature.DATA_CHANNEL)) {
      if (text.textBytes() > 0) {
        sending
            .warnings()
            .accept(
                "the header's fields are left out: in television only pal-fwvga as RF carries them");
      }
      return Optional.empty();
    }
    Optional<byte[]> file = Optional.ofNullable(settings.data).map(Supplier::get);
    return file.isPresent() || text.textBytes() > 0 || detail.isPresent() || timed.isPresent()
        ? Optional.of(new DataChannel(text, file, detail, timed))
        : Optional.empty();
  }

  private Optional<Extra> sound() {
    double lineHz = mode.raster().lineHz();
    SampleSource main =
        settings.audio == null ? SampleSource.of(48_000, Block.END) : open(settings.audio);
    // A broadcast station sends its sound carrier even in silence.
    if (mode.rf().aural().isPresent()) {
      return Optional.of(MonoSound.send(main, mode.rf().aural().get(), lineHz));
    }
    if (settings.audio == null && settings.secondAudio == null) {
      return Optional.empty();
    }
    if (!mode.has(TvMode.Feature.MTS)) {
      return Optional.of(PmSquared.SECAM.send(main, lineHz));
    }
    return Optional.of(
        settings.sound == TvSettings.Sound.PM2
            ? PmSquared.PAL.send(main, lineHz)
            : Mts.send(main, Optional.ofNullable(settings.secondAudio).map(this::open), lineHz));
  }

  private SampleSource open(Supplier<SampleSource> opener) {
    Tape tape = new Tape(opener.get());
    soundtracks.add(tape);
    return tape.consumedFrom(0, 0);
  }
}
