package org.triscan.sweep;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import org.triscan.signal.Text;

/** Seeded choices. */
record Draw(Random random) {
  Draw(long seed, int number) {
    this(new Random(new SplittableRandom(seed * 1_000_003 + number).nextLong()));
  }

  String oneOf(String... choices) {
    return choices[random.nextInt(choices.length)];
  }

  <T> T oneOf(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  /** A whole number, with both ends included. */
  int from(int least, int most) {
    return random.nextInt(least, most + 1);
  }

  /** A number of a range, with each octave as likely as another. */
  double spread(double least, double most) {
    return least * Math.pow(most / least, random.nextDouble());
  }

  boolean chance(double share) {
    return random.nextDouble() < share;
  }

  /** A number of a range, as it is typed. */
  String between(double least, double most) {
    return Text.number(random.nextDouble(least, most), 3);
  }

  /** One fault, or two different ones, with a seed for them. */
  String faults(List<String> all) {
    List<String> shuffled = new ArrayList<>(all);
    Collections.shuffle(shuffled, random);
    return String.join(" ", shuffled.subList(0, 1 + random.nextInt(2)))
        + " --seed "
        + random.nextInt(1000);
  }
}
