package org.triscan.receive;

import java.util.Set;
import org.triscan.signal.Repair;

/**
 * The reading that won.
 *
 * @param confidence how sure it is that this is a picture of this mode, from 0 to 1
 */
public record Choice<T>(Fitted<T> fitted, Set<Repair> repairs, double confidence) {
  public T model() {
    return fitted.model();
  }
}
