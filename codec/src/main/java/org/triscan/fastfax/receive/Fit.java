package org.triscan.fastfax.receive;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.triscan.fastfax.receive.acquire.HeaderReader;
import org.triscan.fastfax.receive.path.PathFit;
import org.triscan.signal.Warning;

/**
 * A fitted path, with the header as it reads through that path, the charge for the fit's
 * parameters, and what it measured of the recorder's faults.
 *
 * @param unrepaired the fit that a repair of this path began from
 */
record Fit(
    PathFit path,
    HeaderReader.Result header,
    double chargeNats,
    List<Warning> faults,
    Optional<Fit> unrepaired) {
  Fit(PathFit path, HeaderReader.Result header, double chargeNats) {
    this(path, header, chargeNats, List.of(), Optional.empty());
  }

  Fit repaired(PathFit mended, double nats, Warning... found) {
    return new Fit(
        mended,
        header,
        chargeNats + nats,
        Stream.concat(faults.stream(), Stream.of(found)).toList(),
        Optional.of(unrepaired.orElse(this)));
  }
}
