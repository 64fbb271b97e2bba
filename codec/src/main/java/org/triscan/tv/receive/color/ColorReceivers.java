package org.triscan.tv.receive.color;

import org.triscan.tv.color.ArmstrongPm;
import org.triscan.tv.color.ColorSystem;
import org.triscan.tv.color.Nir;
import org.triscan.tv.color.PmDetector;
import org.triscan.tv.color.Qam;
import org.triscan.tv.raster.Raster;
import org.triscan.tv.receive.track.LockedFrame;

/** The receiver of each colour system, and the variant of it that a frame was sent in. */
public final class ColorReceivers {
  private ColorReceivers() {}

  /** For signals whose noise has this variance, in units of white. */
  public static ColorReceiver of(
      ColorSystem system, Raster raster, PmDetector detector, double noise) {
    if (system instanceof Qam qam) {
      return new QamReceiver(qam, raster, noise);
    }
    if (system instanceof ArmstrongPm pm) {
      return new PmReceiver(pm, raster, detector, noise);
    }
    return system instanceof Nir nir ? new NirReceiver(nir, raster, noise) : new FmReceiver(raster);
  }

  public static ColorSystem variant(ColorSystem system, Raster raster, LockedFrame frame) {
    if (system instanceof ArmstrongPm pm) {
      return pm.varied(pm.swap(), LinearDeviation.isLinear(pm, raster, frame));
    }
    return system instanceof Nir nir ? new NirReceiver(nir, raster, 0).variantOf(frame) : system;
  }
}
