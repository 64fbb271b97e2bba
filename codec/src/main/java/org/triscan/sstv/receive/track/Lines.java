package org.triscan.sstv.receive.track;

import java.util.List;
import org.triscan.radio.AudioSegment;
import org.triscan.sstv.SstvMode;
import org.triscan.sstv.receive.acquire.Proposal;
import org.triscan.sstv.receive.acquire.VisFinder;

/**
 * A picture's lines, placed exactly, in the layout that they were sent in.
 *
 * @param misfit as {@link LineShape#misfit} measures it
 * @param located the jumps whose place within their lines is known
 */
public record Lines(SstvMode layout, Timing timing, double misfit, List<Jump> located) {
  public static Lines of(Proposal proposal, Track track) {
    AudioSegment audio = track.audio();
    SstvMode mode = track.extent().mode();
    Timing timing = Timing.fit(audio, mode, track.extent(), proposal.offsetHz());
    SstvMode layout = new LineShape(audio, mode, timing).layout();
    if (!layout.equals(mode)) {
      timing =
          Timing.fit(
              audio,
              layout,
              track.extent().shifted(mode.syncSeconds() - layout.syncSeconds()),
              proposal.offsetHz());
    }
    return measured(
        audio,
        layout,
        proposal.vis().isPresent()
            ? timing.calibrated(VisFinder.leaderOffsetHz(audio, proposal.vis().get()))
            : timing);
  }

  public static Lines measured(AudioSegment audio, SstvMode layout, Timing timing) {
    return new Lines(layout, timing, new LineShape(audio, layout, timing).misfit(), List.of());
  }

  public Lines with(List<Jump> jumps) {
    return new Lines(layout, timing, misfit, jumps);
  }

  /**
   * Placed by the steps between the scans, if that fits as well as placing by the syncs does. A
   * separator's two edges can pass for each other.
   */
  public Lines byEdges(AudioSegment audio) {
    Lines moved = measured(audio, layout, ScanEdges.aligned(audio, layout, timing));
    return moved.misfit <= misfit + 0.05 ? moved : this;
  }
}
