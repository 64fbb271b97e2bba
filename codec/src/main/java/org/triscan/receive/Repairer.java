package org.triscan.receive;

import java.util.List;
import java.util.function.Function;
import org.triscan.signal.Repair;

/**
 * One kind of repair.
 *
 * @param proposals the ways to make it, given the best model so far, cheapest first; none if its
 *     symptom is absent
 */
public record Repairer<T>(Repair kind, Function<T, List<Candidate<T>>> proposals) {}
