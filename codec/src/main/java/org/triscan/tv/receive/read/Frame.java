package org.triscan.tv.receive.read;

import java.util.List;
import org.triscan.signal.Dropout;
import org.triscan.tv.receive.color.ColorReceiver;
import org.triscan.tv.receive.color.Scan;
import org.triscan.tv.receive.track.LockedFrame;

/**
 * A frame that is ready to be separated.
 *
 * @param coarse each row's luma below 0.4 MHz, in cells of {@link MotionDetector#CELL} samples
 */
public record Frame(
    LockedFrame locked,
    ColorReceiver.Bursts bursts,
    float[][] coarse,
    SideBands.Bands bands,
    List<Dropout> dropouts) {
  public Frame with(List<Dropout> found) {
    return new Frame(locked, bursts, coarse, bands, found);
  }

  public float[][] rows() {
    return locked.rows();
  }

  public boolean isWhole() {
    return !locked.broken() && locked.validRows() >= rows().length - 2;
  }

  /** Whether it has under half of its rows. */
  public boolean isScrap() {
    return 2 * locked.validRows() < rows().length;
  }

  public boolean valid(int row) {
    return locked.valid()[row];
  }

  Scan.Key key(int row) {
    return bursts.keys()[row];
  }

  Scan scan() {
    return new Scan(rows(), bursts.keys(), 1);
  }
}
