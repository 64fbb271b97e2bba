package org.triscan.receive;

import java.util.Optional;
import java.util.function.Supplier;

/**
 * A reading of the signal that is worth fitting.
 *
 * @param mode what it takes the signal for; candidates of one mode are no cause for doubt in each
 *     other
 * @param description the rest of what it assumes, for the log
 * @param fit does the work, and gives nothing if there is nothing to measure
 */
public record Candidate<T>(String mode, String description, Supplier<Optional<Fitted<T>>> fit) {}
