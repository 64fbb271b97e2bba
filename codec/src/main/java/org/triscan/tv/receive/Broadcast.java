package org.triscan.tv.receive;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.triscan.dsp.Block;
import org.triscan.picture.FineDetail;
import org.triscan.picture.Fit;
import org.triscan.picture.Picture;
import org.triscan.receive.Choice;
import org.triscan.signal.Details;
import org.triscan.signal.Dropout;
import org.triscan.signal.Header;
import org.triscan.signal.Measurements;
import org.triscan.signal.Receiving;
import org.triscan.signal.Reception;
import org.triscan.signal.Repair;
import org.triscan.signal.Warning;
import org.triscan.tv.TvMode;
import org.triscan.tv.TvOptions;
import org.triscan.tv.receive.acquire.Capture;
import org.triscan.tv.receive.acquire.Station;
import org.triscan.tv.receive.read.Frame;
import org.triscan.tv.receive.read.FrameDecoder;
import org.triscan.tv.receive.read.Instants;
import org.triscan.tv.sound.DataCollector;
import org.triscan.tv.sound.SoundReceiver;
import org.triscan.tv.sound.Timed;
import org.triscan.tv.vbi.VerticalInterval;

/** One unbroken television signal, as stills or as video, with its sound and data. */
final class Broadcast {
  /** How many frames are looked at to tell whether each field is its own instant. */
  private static final int MOTION_FRAMES = 6;

  /** How far past a damaged frame a whole one is looked for, to tell whether a still goes on. */
  private static final int WITNESS_FRAMES = 3;

  /** For one picture. A still may last for hours. */
  private static final int MOST_DROPOUTS = 10_000;

  private final FramePipeline frames;
  private final TvMode mode;
  private final TvOptions options;
  private final Receiving receiving;
  private final TvMeter meter;
  private final TvVerdict verdict;
  private final Deque<FrameDecoder.Decoded> ahead = new ArrayDeque<>();
  private final Deque<Reception> ready = new ArrayDeque<>();
  private final DataCollector data = new DataCollector();
  private Optional<SoundReceiver> sound = Optional.empty();
  private final Station station;
  private final Choice<?> choice;
  private Optional<StillAverage> still = Optional.empty();

  /** Those of the frames that have been taken since the last picture was given. */
  private final List<Dropout> dropouts = new ArrayList<>();

  private final FrameStore store;

  /**
   * The last frame that was given as video. Only its times may be read, since its rows are used
   * again.
   */
  private Optional<Frame> shown = Optional.empty();

  /** Whether the latest frame was cut. */
  private boolean endsCut;

  private boolean hasData;

  /** The frames that the still in hand will be measured by. */
  private List<Frame> measured = List.of();

  private final VerticalInterval vertical;
  private final Instants instants;
  private boolean warnedOfFields;
  private boolean ended;

  private int given;
  private long taken;
  private final Set<Timed.Kind> streams = EnumSet.noneOf(Timed.Kind.class);
  private double endSeconds;

  /** How long the frames last that earlier signals gave. Sound and captions go on from there. */
  private final double earlierSeconds;

  Broadcast(
      Capture capture,
      double startSeconds,
      double earlierSeconds,
      Station station,
      Choice<?> choice,
      TvOptions options,
      Receiving receiving) {
    this.choice = choice;
    this.earlierSeconds = earlierSeconds;
    endSeconds = startSeconds;
    this.options = options;
    this.receiving = receiving;
    frames = new FramePipeline(capture, startSeconds, station, options, receiving);
    mode = frames.mode();
    this.station = station;
    vertical = new VerticalInterval(mode.raster(), options.timed());
    meter = frames.meter();
    store = new FrameStore(mode.raster().fields());
    verdict =
        new TvVerdict(
            station,
            choice.repairs(),
            receiving.repairs().contains(Repair.ECHOES),
            capture.isNarrow(),
            frames.chromaNoiseGain());
    // The sound system and the header are judged on whole frames, so a few are read before any is
    // given.
    upcoming(options.everyFrame() ? MOTION_FRAMES : 3);

    instants = new Instants(mode.raster(), frames.decoder(), options.motion(), List.copyOf(ahead));
    ahead.stream()
        .map(FrameDecoder.Decoded::frame)
        .max(Comparator.comparingInt(frame -> frame.locked().validRows()))
        .flatMap(frame -> frame.bands().sound())
        .ifPresent(
            band ->
                sound =
                    Optional.of(
                        new SoundReceiver(
                            band,
                            mode.raster().lineHz(),
                            frames.soundOnQ(),
                            mode.rf().aural(),
                            options.sound(),
                            options.secondSound())));
    // What was asked for is watched even if it is absent, since a later transmission may have it.
    frames.keep(
        options.sound().isPresent() || options.secondSound().isPresent(),
        hasData || options.data().isPresent());
  }

  /** Reads one frame more, and gives a picture if one has ended. */
  Optional<Reception> step() {
    if (ready.isEmpty() && peek().isPresent()) {
      if (options.everyFrame()) {
        frame();
      } else {
        addToStill();
      }
    }
    if (peek().isEmpty() && !ended) {
      ended = true;
      sound.ifPresent(SoundReceiver::finish);
      vertical.finish(givenSeconds());
      options.data().filter(sink -> hasData).ifPresent(sink -> sink.accept(data));
    }
    return Optional.ofNullable(ready.poll());
  }

  /** How long the frames last that have been taken, with those of earlier signals. */
  private double givenSeconds() {
    return earlierSeconds + taken * mode.seconds();
  }

  /**
   * How a signal ended, for the next one to go on from.
   *
   * @param cut whether that was within a frame
   */
  record Ending(String mode, double seconds, boolean cut, double givenSeconds) {}

  Ending ending() {
    return new Ending(mode.name(), endSeconds, endsCut, givenSeconds());
  }

  /**
   * Lists the time since an earlier signal as a dropout, if this is its rest: the same standard,
   * cut within a frame.
   */
  void resume(Ending earlier) {
    if (options.everyFrame()
        && !ahead.isEmpty()
        && earlier.mode().equals(mode.name())
        && (earlier.cut() || !ahead.element().frame().isWhole())) {
      double from = earlier.seconds();
      Frame first = ahead.element().frame();
      double to = meter.seconds(first, first.isScrap() ? mode.raster().lines() : 0);
      dropouts.add(new Dropout(1, 0, mode.height() - 1, from, Math.max(0, to - from)));
    }
  }

  boolean isOver() {
    return ended && ready.isEmpty();
  }

  /** How far the capture is known to be this signal's. */
  double acceptedTo() {
    return frames.acceptedTo();
  }

  /** When the first picture began that has not been given. */
  double pendingSeconds() {
    return ready.isEmpty()
        ? still.map(average -> Math.max(0, meter.seconds(average.first(), 0))).orElse(endSeconds)
        : ready.element().measured().startSeconds();
  }

  private boolean pull() {

    Optional<FrameDecoder.Decoded> next =
        frames.next(
            Stream.concat(measured.stream(), ahead.stream().map(FrameDecoder.Decoded::frame))
                .toList());
    next.flatMap(decoded -> decoded.frame().bands().packets())
        .ifPresent(
            packets -> {
              hasData = true;
              packets.forEach(data::add);
            });
    return next.map(ahead::add).orElse(false);
  }

  private Optional<FrameDecoder.Decoded> peek() {
    return ahead.isEmpty() && (ended || !pull()) ? Optional.empty() : Optional.of(ahead.element());
  }

  /** The next frames, as many of them as there are up to a count. */
  private List<FrameDecoder.Decoded> upcoming(int count) {
    for (boolean more = true; more && ahead.size() < count; ) {
      more = pull();
    }
    return ahead.stream().limit(count).toList();
  }

  /** Whether the next frame is only what a capture's start or end has left of one. */
  private boolean isAtCutEnd() {
    return ahead.element().frame().isScrap() && (taken == 0) == (upcoming(2).size() > 1);
  }

  private FrameDecoder.Decoded take() {
    FrameDecoder.Decoded decoded = ahead.remove();
    endsCut = !decoded.frame().isWhole();
    endSeconds = meter.seconds(decoded.frame(), mode.raster().lines());
    sound.ifPresent(receiver -> decoded.frame().bands().sound().ifPresent(receiver::push));
    for (byte[] packet : decoded.frame().bands().packets().orElse(List.of())) {
      Timed.of(packet, givenSeconds(), mode.raster().frameHz())
          .ifPresent(
              piece -> {
                streams.add(piece.kind());
                options.timed().accept(piece);
              });
    }
    vertical.take(decoded.frame().rows()[0], decoded.frame().locked().blankLines(), givenSeconds());
    decoded.frame().dropouts().stream()
        .limit(Math.max(0, MOST_DROPOUTS - dropouts.size()))
        .forEach(dropouts::add);
    taken++;
    return decoded;
  }

  private void addToStill() {
    FrameDecoder.Decoded next = ahead.element();
    StillAverage average = still.orElseGet(() -> new StillAverage(mode, next));
    if (still.isPresent()) {
      if (average.matches(next)) {
        average.add(next);
      } else if (!average.hasWhole() && wasSpoiltStart(average, next)) {
        average = new StillAverage(mode, next);
      } else if (next.frame().isWhole() || !isSpoiltFrameOf(average)) {
        giveStill(average);
        return;
      }
    }
    still = Optional.of(average);
    recycle(take().picture());
    measured = List.of(average.first(), average.last());
    if (peek().isEmpty()) {
      giveStill(average);
    }
  }

  /**
   * Damage makes a frame differ from its neighbours, and so does motion. It is no picture of its
   * own only if the still goes on after it, or nothing has been seen to move.
   */
  private boolean isSpoiltFrameOf(StillAverage average) {
    return isAtCutEnd()
        || nextWhole().map(average::matches).orElse(given == 0 || average.hasSeveral());
  }

  /** Likewise for damaged frames before the next. */
  private boolean wasSpoiltStart(StillAverage damaged, FrameDecoder.Decoded next) {
    boolean first = given == 0 && next.frame().isWhole();
    return (first && damaged.last().isScrap() && !damaged.hasSeveral())
        || nextWhole().map(later -> new StillAverage(mode, next).matches(later)).orElse(first);
  }

  /** The first whole frame soon after the next. */
  private Optional<FrameDecoder.Decoded> nextWhole() {
    return upcoming(1 + WITNESS_FRAMES).stream()
        .skip(1)
        .filter(later -> later.frame().isWhole())
        .findFirst();
  }

  private void giveStill(StillAverage average) {
    still = Optional.empty();
    Picture picture =
        average.picture(
            receiving.denoise() ? meter.noiseDensity(average.last()) : 0,
            frames.chromaNoiseGain(),
            receiving.workers());
    Optional<Picture> large =
        (given == 0 && average.complete() ? data.detail() : Optional.<byte[]>empty())
            .flatMap(detail -> FineDetail.addedTo(picture, detail));
    give(
        large.orElseGet(() -> sized(picture)),
        average.rows(meter.noiseDensity(average.last()), receiving.denoise()),
        average.complete(),
        meter.measure(average.first(), average.last()),
        data.hasDetail() && large.isEmpty()
            ? List.of(
                new Warning(
                    Warning.Code.DATA_DAMAGED,
                    "the still's detail did not come whole, so this is the plain picture; record for longer, as it repeats"))
            : List.of());
  }

  private void recycle(Picture picture) {
    picture.planes().forEach(receiving.recycler()::give);
  }

  /**
   * Gives one frame for each that was sent, so that a dropout never shortens the video or moves its
   * sound.
   */
  private void frame() {
    if (isAtCutEnd()) {
      // It is left out with its sound.
      endsCut = true;
      ahead.remove();
      instants.skip();
      return;
    }
    FrameDecoder.Decoded next = ahead.element();
    int missed = shown.map(last -> meter.framesMissed(last, next.frame())).orElse(0);
    for (int early = missed; early > 0; early--) {
      next.frame()
          .bands()
          .sound()
          .ifPresent(
              band ->
                  sound.ifPresent(receiver -> receiver.push(Block.allocate(band.length(), true))));
      taken++;
      show(
          new FrameDecoder.Decoded(
              next.frame(),
              store.repeated(),
              new float[next.weights().length],
              next.still(),
              false),
          early);
    }
    take();
    measured = List.of(next.frame());
    if (next.frame().locked().validRows() < mode.raster().height()) {
      store.conceal(next.picture(), next.weights());
    }
    if (peek()
        .filter(
            after ->
                !after.frame().isWhole() || meter.framesMissed(next.frame(), after.frame()) > 0)
        .isPresent()) {
      store.hold(next.picture());
    } else {
      store.clear();
    }
    shown = Optional.of(next.frame());
    show(next, 0);
  }

  /** Gives a frame's instants, at the time of the frame that is so many before it. */
  private void show(FrameDecoder.Decoded decoded, int framesEarly) {
    Frame frame = decoded.frame();
    int height = mode.raster().height();
    int earlyLines = framesEarly * mode.raster().lines();
    Measurements whole = meter.measure(frame, frame);
    boolean late = instants.beginsToComb(decoded) && !warnedOfFields;
    warnedOfFields |= late;
    for (Instants.Instant instant : instants.of(decoded)) {
      give(
          sized(instant.picture()),
          TvVerdict.Rows.of(decoded, meter.noiseDensity(frame)),
          framesEarly == 0
              && frame.locked().validRows()
                  >= height - (frame.dropouts().isEmpty() ? 2 : height / 10),
          whole.between(
              meter.seconds(frame, instant.fromLine() - earlyLines),
              meter.seconds(frame, instant.toLine() - earlyLines)),
          late
              ? List.of(
                  new Warning(
                      Warning.Code.CHANGE,
                      "from frame "
                          + taken
                          + " the fields seem to show different instants; motion 'fields' gives a picture for each"))
              : List.of());
    }
  }

  private Picture sized(Picture picture) {
    Picture out = Fit.STRETCH.apply(picture, mode.width(), mode.height());
    if (out.red() != picture.red()) {
      recycle(picture);
    }
    return out;
  }

  private void give(
      Picture picture,
      TvVerdict.Rows rows,
      boolean complete,
      Measurements measured,
      List<Warning> notes) {
    List<Warning> warnings = new ArrayList<>(notes);
    if (!complete) {
      warnings.add(
          new Warning(
              Warning.Code.INCOMPLETE,
              "only part of a frame was received, and the rest is filled in"
                  + whereMissing(rows)
                  + "; a longer or unbroken capture would have it"));
    }
    if (given == 0 && station.confidence() == 0 && station.hasBursts()) {
      warnings.add(
          new Warning(
              Warning.Code.COLOUR_LOST,
              "the signal has colour that could not be locked to, so the picture is grey; check the sample rate, or capture more of the channel"));
    }
    if (given++ == 0 && hasData && data.fields().isEmpty()) {
      warnings.add(
          new Warning(
              Warning.Code.DATA_DAMAGED,
              "the data channel's fields are damaged or incomplete, and are left out; record for longer, as they repeat"));
    }
    Header header = data.fields().orElse(Header.EMPTY).withSize(picture.width(), picture.height());
    List<String> extras =
        new ArrayList<>(
            station.front().name().isEmpty() ? List.of() : List.of(station.front().name()));
    mode.color().variation().ifPresent(extras::add);
    sound
        .map(SoundReceiver::description)
        .filter(found -> !found.isEmpty())
        .ifPresent(found -> extras.add("sound: " + found));
    if (hasData) {
      extras.add("data channel");
    }
    streams.forEach(kind -> extras.add(kind == Timed.Kind.SOUND ? "sound: Opus" : "captions"));
    extras.addAll(vertical.description());
    mode.rf()
        .aural()
        .flatMap(aural -> station.radio().flatMap(radio -> radio.vision().stereoSystem(aural)))
        .ifPresent(system -> extras.add(system + Reception.NOT_DECODED));
    instants.description().filter(words -> options.everyFrame()).ifPresent(extras::add);
    Reception got =
        new Reception(
            vertical.isAnamorphic() ? mode.with(TvMode.Feature.ANAMORPHIC) : mode,
            picture,
            header,
            complete,
            List.copyOf(dropouts),
            measured,
            List.of(),
            extras,
            Details.NONE
                .withConfidence(choice.confidence())
                .inVideo(
                    new Details.Video(
                        options.everyFrame() ? instants.perSecond() : mode.raster().frameHz(),
                        instants.interlaced(),
                        station.front().carrierHz().isPresent()))
                .with(
                    !hasData
                        ? Details.Parameters.NOT_SENT
                        : data.fields().isPresent()
                            ? Details.Parameters.READ
                            : Details.Parameters.LOST));
    dropouts.clear();
    ready.add(verdict.judge(got, rows, warnings));
  }

  /** Video may lack rows in every frame, and one warning then stands for all. */
  private String whereMissing(TvVerdict.Rows rows) {
    int[] missing =
        IntStream.range(0, rows.frames().length).filter(y -> rows.frames()[y] == 0).toArray();
    return options.everyFrame() || missing.length == 0
        ? ""
        : ", between rows " + missing[0] + " and " + missing[missing.length - 1];
  }
}
