package org.triscan.formats;

import org.triscan.dsp.Internal;
import org.triscan.signal.Marks;

/**
 * What a recording's name, header or metadata say of it, beyond its samples.
 *
 * @param interlaced whether it is video whose fields are stated to be two instants
 * @param widescreen whether it is video that is to be shown at 16:9
 * @param marks its damage
 */
@Internal
public record Facts(boolean interlaced, boolean widescreen, Marks marks) {
  public static Facts none() {
    return new Facts(false, false, new Marks());
  }
}
