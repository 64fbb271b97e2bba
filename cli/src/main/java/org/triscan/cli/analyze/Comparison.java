package org.triscan.cli.analyze;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.triscan.Decoder;
import org.triscan.cli.options.SignalInput;
import org.triscan.cli.run.Context;
import org.triscan.cli.run.Rereadable;
import org.triscan.cli.run.Still;
import org.triscan.dsp.SampleSource;
import org.triscan.dsp.math.Stats;
import org.triscan.formats.Input;
import org.triscan.formats.picture.PictureReader;
import org.triscan.formats.text.Json;
import org.triscan.measure.Alignment;
import org.triscan.measure.Analysis;
import org.triscan.measure.Difference;
import org.triscan.picture.Fit;
import org.triscan.picture.Picture;
import org.triscan.picture.Rows;
import org.triscan.signal.Field;
import org.triscan.signal.Header;
import org.triscan.signal.Reception;
import org.triscan.signal.Text;
import org.triscan.signal.TriscanException;

/** Holds one input against its reference, whichever of them are signals and pictures. */
record Comparison(
    AgainstOptions options, SignalInput signalInput, Decoder decoder, Context context) {
  /**
   * A verdict, with the reference's picture and the new one, which are made only if they are asked
   * for.
   */
  record Outcome(
      Verdict verdict,
      Supplier<Optional<Picture>> reference,
      Supplier<Optional<Picture>> picture) {}

  /** Takes the input's analysis, unless it is a picture. */
  Outcome of(Rereadable input, Optional<Analysis> analysis, Rereadable golden) {
    if (analysis.isEmpty()) {
      Still ours = input.named(Still::read);
      Still theirs = golden.named(Still::read);
      Outcome outcome = pictures(Picture.copyOf(ours.picture()), Picture.copyOf(theirs.picture()));
      return new Outcome(
          withChangedFields(outcome.verdict(), ours.header(), theirs.header()),
          outcome.reference(),
          outcome.picture());
    }
    return golden.named(source -> source.content().isPicture())
        ? withPicture(analysis.get(), golden)
        : signals(input, analysis.get(), golden);
  }

  private Outcome pictures(Picture picture, Picture reference) {
    return new Outcome(
        Verdict.ofPictures(
            Difference.of(picture, reference, options.tolerance),
            picture.width(),
            options.leastPsnr()),
        () -> Optional.of(reference),
        () -> Optional.of(picture));
  }

  /**
   * The picture is fitted to the mode as {@code encode} might have done, in whichever way comes
   * nearest.
   */
  private Outcome withPicture(Analysis analysis, Rereadable golden) {
    TriscanException.require(
        options.leastPsnrDb != null,
        "no signal gives its picture back exactly; say how near it must be, as in --min-psnr 35");
    if (analysis.first().isEmpty()) {
      return new Outcome(Verdict.failed("it holds no picture"), Optional::empty, Optional::empty);
    }
    Picture got = analysis.first().get().picture();
    Rows sent = golden.named(PictureReader::read);
    return pictures(
        got,
        Stream.of(Fit.values())
            .map(
                fit ->
                    fit.apply(
                        sent,
                        got.width(),
                        got.height(),
                        analysis.first().get().mode().pixelAspect()))
            .max(Comparator.comparingDouble(got::psnrDb))
            .orElseThrow());
  }

  private Outcome signals(Rereadable input, Analysis analysis, Rereadable golden) {
    Optional<Alignment> alignment =
        options.align ? Optional.of(both(input, golden, Alignment::of)) : Optional.empty();
    Difference difference =
        both(
            input,
            golden,
            (ours, theirs) ->
                alignment
                    .map(found -> Difference.of(ours, theirs, found, options.tolerance))
                    .orElseGet(() -> Difference.of(ours, theirs, options.tolerance)));
    List<Analysis> kept = new ArrayList<>();
    Supplier<Analysis> reference =
        () -> {
          if (kept.isEmpty()) {
            kept.add(golden.named(theirs -> Analysis.of(open(theirs), decoder)));
          }
          return kept.get(0);
        };
    double delaySeconds = alignment.map(Alignment::delaySeconds).orElse(0.0);
    // A signal that is too broken to decode is placed by its reference.
    Verdict verdict =
        Verdict.ofSignals(
            difference,
            alignment.map(Alignment::reference).orElse(analysis.survey().format()).rateHz(),
            seconds ->
                analysis.place(seconds + delaySeconds).or(() -> reference.get().place(seconds)),
            options.leastPsnr());
    if (!verdict.passes() && analysis.first().isPresent() && reference.get().first().isPresent()) {
      verdict =
          withChangedFields(
              verdict,
              analysis.first().get().header(),
              reference.get().first().orElseThrow().header());
    }
    Optional<Verdict> otherMode =
        verdict.passes()
            ? Optional.empty()
            : analysis
                .first()
                .flatMap(
                    ours ->
                        reference
                            .get()
                            .first()
                            .filter(theirs -> !theirs.mode().name().equals(ours.mode().name()))
                            .map(
                                theirs ->
                                    Verdict.failed(
                                        "it is "
                                            + ours.mode().name()
                                            + ", and the reference is "
                                            + theirs.mode().name())));
    return new Outcome(
        otherMode.orElse(alignment.isPresent() ? aligned(verdict, alignment.get()) : verdict),
        () -> reference.get().first().map(Reception::picture),
        () -> analysis.first().map(Reception::picture));
  }

  private <T> T both(
      Rereadable input, Rereadable golden, BiFunction<SampleSource, SampleSource, T> work) {
    return golden.named(theirs -> input.read(ours -> work.apply(open(ours), open(theirs))));
  }

  private SampleSource open(Input input) {
    return signalInput.open(input, context.messages()).samples();
  }

  private static Verdict withChangedFields(Verdict verdict, Header ours, Header theirs) {
    List<Field> changed =
        Stream.of(Field.values())
            .filter(field -> field != Field.CHAR_SET && !ours.get(field).equals(theirs.get(field)))
            .toList();
    return changed.isEmpty() || ours.fields().isEmpty() || theirs.fields().isEmpty()
        ? verdict
        : verdict.noting(
            "changedFields",
            changed.stream().map(Field::label).toList(),
            changed.stream()
                .map(
                    field ->
                        "the header's "
                            + field.label()
                            + " is '"
                            + ours.get(field)
                            + "', not '"
                            + theirs.get(field)
                            + "'")
                .collect(Collectors.joining("; ")));
  }

  private static Verdict aligned(Verdict verdict, Alignment found) {
    double gainDb = Stats.db(found.gain().power());
    double degrees = 360 * found.gain().turns();
    boolean inverted = found.gain().re() < 0;
    return verdict.noting(
        "aligned",
        Json.object(
            "delaySeconds",
            Json.rounded(found.delaySeconds(), 9),
            "delaySamples",
            Json.rounded(found.delay(), 3),
            "gainDb",
            Json.rounded(gainDb, 3),
            "inverted",
            inverted,
            "phaseDegrees",
            Json.rounded(degrees, 2),
            "sampleRate",
            Json.rounded(found.signal().rateHz(), 3)),
        "aligned for a delay of "
            + Text.number(found.delay(), 3)
            + " samples, a gain of "
            + Text.number(gainDb, 2)
            + " dB"
            + (found.signal().complex()
                ? ", a phase of " + Text.number(degrees, 1) + "°"
                : inverted ? ", inverted polarity" : "")
            + (found.signal().rateHz() == found.reference().rateHz()
                ? ""
                : ", a rate of " + Text.hertz(found.signal().rateHz())));
  }
}
