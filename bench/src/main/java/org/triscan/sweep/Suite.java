package org.triscan.sweep;

import java.util.function.Function;

/** The kinds of case. */
enum Suite {
  /** Every variant of Fast Fax, on no path. */
  FASTFAX_CLEAN(FastFaxCases::clean),
  FASTFAX(FastFaxCases::onPath),
  SSTV(SstvCases::onPath),
  TV(TvCases::onPath);

  @SuppressWarnings("ImmutableEnumChecker") // They are static methods.
  private final Function<Draw, Case> maker;

  Suite(Function<Draw, Case> maker) {
    this.maker = maker;
  }

  Case draw(Draw draw) {
    return maker.apply(draw);
  }
}
